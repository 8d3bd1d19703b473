import path from 'node:path';
import { pathToFileURL } from 'node:url';

/** A path as a source map spells it: a relative URL, or a `file:` URL for an absolute one. */
export function urlOfPath(file: string): string {
  return path.isAbsolute(file) ? pathToFileURL(file).href : encodeUrlText(file.replaceAll(path.sep, '/'));
}

export function encodeUrlText(text: string): string {
  return encodeURI(text).replace(/[#?]/g, encodeURIComponent);
}

/** A file's path as the path of a URL, where `%`, `?` and `#` would mean something else. */
export function escapeDelimiters(file: string): string {
  return file.replace(/[%?#]/g, encodeURIComponent);
}

/** Undoes percent-encoding. A `%` that starts no escape stays. */
export function decodeUrl(url: string): string {
  return url.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

export function mapComment(url: string): string {
  return `/*# sourceMappingURL=${url.replaceAll('*/', '%2A/')} */`;
}
