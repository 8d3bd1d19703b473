import { quoteCss } from '../support/css-text.js';

/** A URL in its parts. `origin` is `https://host`, `//host` or empty; `query` and `fragment` keep their `?` and `#`. */
export interface UrlParts {
  readonly origin: string;
  readonly path: string;
  readonly query: string;
  readonly fragment: string;
}

const EXTERNAL = /^(?:[a-z][a-z\d+.-]+:\/\/|\/\/|data:|blob:)/i;
const PARTS = /^((?:[a-z][a-z\d+.-]+:)?\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/is;
// `$only-path` puts a URL into CSS with no quotes, so `;`, `*` and brackets are escaped too.
const UNSAFE = /%(?![\da-f]{2})|[^\w\-.~/%@:+,=&?#!$]+/giu;

export function isExternal(name: string): boolean {
  return EXTERNAL.test(name);
}

export function splitUrl(url: string): UrlParts {
  const [, origin = '', path, query = '', fragment = ''] = PARTS.exec(url)!;
  return { origin, path: path.replaceAll('\\', '/'), query, fragment };
}

/** Escapes what a URL or CSS cannot hold. Escapes that are there already stay. */
export function joinUrl({ origin, path, query, fragment }: UrlParts): string {
  // Without `./`, a colon in the first segment would end a scheme.
  const lead = !origin && /^[^/]*:/.test(path) ? './' : '';
  return origin + lead + (path + query + fragment).replace(UNSAFE, percentEncode);
}

/** A URL that is not ours, escaped as ours are. In a `data:` or `blob:` URL, an escape could change the meaning. */
export function escapeExternal(url: string): string {
  const parts = splitUrl(url);
  if (!parts.origin) return url;
  return joinUrl({ ...parts, origin: parts.origin.replace(/[\s"'();\\{}]/g, percentEncode) });
}

export function addQuery(url: UrlParts, query: string): UrlParts {
  const added = query.replace(/^[?&]/, '').replaceAll('#', '%23');
  if (!added) return url;
  return { ...url, query: url.query.length > 1 ? `${url.query}&${added}` : `?${added}` };
}

export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

export function cssUrl(url: string): string {
  return `url(${quoteCss(url, "'")})`;
}
