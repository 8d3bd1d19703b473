import fs from 'node:fs';
import path from 'node:path';
import type { LoadedSource } from '../../project/files.js';
import { hasScheme } from '../../project/urls.js';
import { quoteCss } from '../../support/css-text.js';
import { isFile } from '../../support/disk.js';
import { findPackageFolder, splitPackagePath } from '../../support/packages.js';
import { relativeFolder, shortPath } from '../../support/relative-path.js';
import { remember } from '../../support/remember.js';
import { decodeUrl, escapeDelimiters } from '../../support/url-encoding.js';
import { resolveEscapes } from '../../syntax/at-rules.js';
import { ConvertError, warningAt, type Diagnostic } from '../../syntax/diagnostics.js';
import { Edits } from '../../syntax/edits.js';
import { fromCompilerSyntax } from '../../syntax/file-syntax.js';
import { Source } from '../../syntax/source.js';
import { requestFor, type Bundler } from '../bundler.js';
import { joinUrl, splitUrl } from '../url-text.js';
import { Quoted, textOf, type Argument, type Definitions, type Quantity } from '../values.js';
import { findUrls, type Mention } from './find-urls.js';

export interface RebaseContext {
  /** The folder that URLs must be right from. */
  readonly outFolder: string;
  readonly bundler?: Bundler;
  addDependency(file: string): void;
  warn(diagnostic: Diagnostic): void;
}

/** A mention, with the stylesheet that holds it. */
interface Site extends Mention {
  source: Source;
  folder: string;
}

const URL_CALL = /^url\(\s*(?:(["'])((?:(?!\1)[^\\]|\\.)*)\1|((?:[^"'()\\]|\\.)*?))\s*\)$/is;

/**
 * Makes the relative URLs of one compile start from the files that hold them. Sass does not track where a value came
 * from, so a fixed URL is rewritten as its file is loaded, and a computed one is wrapped in a call that names its site.
 */
export class Rebaser {
  readonly #context: RebaseContext;
  readonly #sources = new Map<string, string>();
  readonly #sites: Site[] = [];
  /** The URLs that asset functions made, which are right as they are, each with its `url()`. */
  readonly #settled = new Map<string, string>();
  /** The sites of the arguments of the asset function that is about to run. */
  readonly #arguments = new Map<string, Site>();
  readonly #computed = new Map<string, string>();
  readonly #ways = new Map<string, string>();

  constructor(context: RebaseContext) {
    this.#context = context;
  }

  get outFolder(): string {
    return this.#context.outFolder;
  }

  /** Every line keeps its number. */
  rewrite({ file, contents, syntax }: LoadedSource): Edits | undefined {
    this.#sources.set(file, contents);
    const source = new Source(contents, file);
    let mentions: Mention[];
    try {
      mentions = findUrls(source, fromCompilerSyntax(syntax));
    } catch (error) {
      if (!(error instanceof ConvertError)) throw error;
      const message = `The URLs of this file are not rebased, as it cannot be read. ${error.reason}`;
      if (/url\(/i.test(contents)) this.#context.warn(warningAt(error, 'rebase/unreadable-file', message));
      return undefined;
    }
    const edits = new Edits(contents, true);
    for (const mention of mentions.reverse()) {
      const replacement = this.#replacementOf({ ...mention, source, folder: path.dirname(file) }, edits);
      if (replacement !== undefined) edits.replace(mention, replacement);
    }
    return edits.all.length > 0 ? edits : undefined;
  }

  /** The functions that rewritten stylesheets call. */
  get functions(): Definitions {
    const siteAt = (index: Argument): Site => this.#sites[(index as Quantity).value];
    return {
      'sass-host-url($url, $site)': ([call, index]) =>
        remember(this.#computed, `${index} ${call}`, () => this.#computedUrl(textOf(call, 'url'), siteAt(index))),
      'sass-host-image($image, $site)': ([image, index]) => this.#computedImage(textOf(image, 'image'), siteAt(index)),
      'sass-host-file($name, $site)': ([name, index]) => {
        this.#arguments.set(name as string, siteAt(index));
        return new Quoted(name as string);
      },
    };
  }

  /** Records a URL that an asset function made. */
  settle(url: string, call: string): void {
    this.#settled.set(url, call);
  }

  /** The folder that `./name` starts from in the asset function that is running, if the file is there. */
  folderOf(name: string): string | undefined {
    if (!/^\.\.?\//.test(name)) return undefined;
    const site = this.#arguments.get(name);
    this.#arguments.delete(name);
    const folders = this.#withFile(site ? [site.folder] : this.#foldersThatSpell(name), name);
    if (folders.length < 2) return folders[0];
    throw new Error(`${describeChoice(name, folders)} Write the name in the call itself, so that it has one meaning.`);
  }

  #replacementOf(site: Site, edits: Edits): string | undefined {
    const { kind, text } = site;
    if (kind === 'argument') return `sass-host-file(${edits.textOf(site)}, ${this.#sites.push(site) - 1})`;
    if (kind === 'computed' || kind === 'image') {
      if (text !== '' && !isRelative(text)) return undefined;
      return `#{sass-host-${kind === 'image' ? 'image' : 'url'}(${edits.textOf(site)}, ${this.#sites.push(site) - 1})}`;
    }
    const url = resolveEscapes(text);
    if (!isRelative(url) || site.folder === this.#context.outFolder) return undefined;
    const rebased = this.#fromFolder(url, site.folder);
    if (rebased === undefined) return undefined;
    const quoted = quoteCss(rebased).replaceAll('#{', '#\\{');
    return kind === 'url' ? `url(${quoted})` : quoted;
  }

  #computedUrl(call: string, site: Site): string {
    const [, , quoted, bare = ''] = URL_CALL.exec(call) ?? [];
    const url = resolveEscapes(quoted ?? bare);
    if (this.#settled.has(url)) return this.#settled.get(url)!;
    if (!isRelative(url)) return call;
    const rebased = site.text === '' ? this.#fromUnknownFolder(url, site) : this.#fromFolder(url, site.folder);
    return rebased === undefined ? call : `url(${quoteCss(rebased)})`;
  }

  /** A variable may also hold a `url()`, which is rebased where it is written, or a gradient. */
  #computedImage(image: string, site: Site): string {
    if (/^[\w-]+\([^]*\)$/.test(image)) return image;
    const call = `url(${quoteCss(image)})`;
    const rebased = this.#computedUrl(call, site);
    return rebased === call ? quoteCss(image) : rebased;
  }

  /** A URL whose file is not in the folder stays if it works as it is, or may mean an alias or a package. */
  #fromFolder(url: string, folder: string): string | undefined {
    const { outFolder, bundler } = this.#context;
    if (this.#holds(folder, url)) return this.#join(folder, url);
    if (bundler) return this.#fromPackage(url, folder);
    return url.startsWith('~') || this.#holds(outFolder, url) ? undefined : this.#join(folder, url);
  }

  /** The URL starts with a variable, which a mixin's caller or a package's user may have set for another folder. */
  #fromUnknownFolder(url: string, site: Site): string | undefined {
    const { outFolder, bundler } = this.#context;
    const writers = this.#foldersThatSpell(url);
    const folders = this.#withFile([...writers, outFolder, site.folder], url);
    if (folders.length > 1) {
      const remedy = 'The first is used. To choose, write the whole url() in the file that it starts from.';
      this.#warn(site, 'rebase/ambiguous-url', `${describeChoice(url, folders)} ${remedy}`);
    }
    if (folders.length > 0) return this.#join(folders[0], url);
    if (!bundler && writers.some((folder) => folder !== site.folder)) {
      const message = `Cannot find "${url}", so it is taken to start from this file. Check the path.`;
      this.#warn(site, 'rebase/missing-file', message);
    }
    return this.#fromFolder(url, site.folder);
  }

  /** The bundler would look for a package from the entry, where a package's own dependencies may be out of sight. */
  #fromPackage(url: string, folder: string): string | undefined {
    if (url.startsWith('.') || !folder.split(path.sep).includes('node_modules')) return undefined;
    const { name, subpath } = splitPackagePath(url.replace(/^~/, ''));
    const found = findPackageFolder(name, folder);
    return found !== undefined && this.#holds(found, subpath) ? this.#join(found, subpath) : undefined;
  }

  /** The folders of the stylesheets with a string that is the URL, or its first folders. */
  #foldersThatSpell(url: string): string[] {
    const written = splitUrl(url).path;
    const cuts = [...written.matchAll(/\//g)].flatMap(({ index }) => [index, index + 1]);
    const folders = cuts.map((cut) => written.slice(0, cut)).filter((start) => !/^[./]*$/.test(start));
    const strings = [url, written, ...folders].flatMap((start) => [`"${start}"`, `'${start}'`]);
    const writers = [...this.#sources].filter(([, text]) => strings.some((string) => text.includes(string)));
    return writers.map(([file]) => path.dirname(file));
  }

  /** The folders from which the URL leads to a file. Copies of one file count once. */
  #withFile(folders: string[], url: string): string[] {
    const found = [...new Set(folders)].filter((folder) => this.#holds(folder, url));
    if (found.length < 2) return found;
    const contents = found.map((folder) => fs.readFileSync(fileAt(folder, url)));
    return found.filter((_, index) => contents.findIndex((other) => other.equals(contents[index])) === index);
  }

  #holds(folder: string, url: string): boolean {
    const file = fileAt(folder, url);
    this.#context.addDependency(file);
    return isFile(file);
  }

  #join(folder: string, url: string): string {
    const { outFolder, bundler } = this.#context;
    const way = remember(this.#ways, folder, () => relativeFolder(outFolder, folder).replaceAll(path.sep, '/'));
    const { path: written, query, fragment } = splitUrl(url);
    const joined = joinUrl({
      origin: '',
      path: path.posix.join(escapeDelimiters(way), written),
      query: '',
      fragment: '',
    });
    return (bundler ? requestFor(bundler, joined) : joined) + query + fragment;
  }

  #warn({ source, start }: Site, code: `rebase/${string}`, message: string): void {
    this.#context.warn(warningAt(source.place(start), code, message));
  }
}

/** A template's placeholder, such as `{{ a }}`, is no path. */
function isRelative(url: string): boolean {
  return /^(?![/#?]|%23|\{[{%]|<[%?]|\$\{)./.test(url) && !hasScheme(url);
}

function fileAt(folder: string, url: string): string {
  return path.join(folder, decodeUrl(splitUrl(url).path));
}

function describeChoice(url: string, folders: string[]): string {
  return `"${url}" could be ${folders.map((folder) => shortPath(fileAt(folder, url))).join(' or ')}.`;
}
