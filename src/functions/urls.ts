import fs from 'node:fs';
import path from 'node:path';
import { andThen, type MaybePromise } from '../support/maybe-async.js';
import { isWithin, relativeFolder } from '../support/relative-path.js';
import { remember } from '../support/remember.js';
import { decodeUrl, escapeDelimiters } from '../support/url-encoding.js';
import { writeFileAtomically } from '../support/write-file.js';
import { requestFor } from './bundler.js';
import { askHook } from './hooks.js';
import type { Place } from './options.js';
import type { AssetStore } from './asset-store.js';
import { addQuery, cssUrl, escapeExternal, isExternal, joinUrl, splitUrl, type UrlParts } from './url-text.js';

const FINGERPRINT_LENGTH = 10;

/** `$cache-buster`: use the configured one, use none, or add this query. */
export type Busting = boolean | string;

type Request = [store: AssetStore, name: string, place: Place, busting: Busting, async: boolean];

interface Link {
  readonly url: string;
  /** The URL in its `url()`. */
  readonly call: string;
  /** A bundler will replace the URL. */
  readonly isBundled: boolean;
}

interface Asset {
  readonly name: string;
  readonly place: Place;
  /** Where the file is, or would be. */
  readonly realPath: string;
  /** The URL under the place's `http_*` path. */
  readonly served: UrlParts;
  /** `served` as text. */
  readonly plainUrl: string;
}

/** Stylesheets name one asset many times, and parsing and escaping cost more than the rest of a call. */
const located = new WeakMap<Place, Map<string, Asset>>();
const relativeFolders = new WeakMap<AssetStore, Map<string, string>>();

/** The `url()` of an asset. The file need not exist, unless it is to be fingerprinted. */
export function assetLink(...request: Request): MaybePromise<string> {
  return andThen(linkTo(...request), ({ call }) => call);
}

/** The URL alone. */
export function assetPath(...request: Request): MaybePromise<string> {
  const [{ environment }] = request;
  return andThen(linkTo(...request), ({ url, isBundled }) => {
    if (isBundled) environment.onBareUrl?.(url);
    return url;
  });
}

function linkTo(...[store, written, place, busting, async]: Request): MaybePromise<Link> {
  const { bundler, rebaser, likeCompass } = store.environment;
  const link = (url: string, isBundled = false): Link => {
    const comment = isBundled || isExternal(url) ? '' : (bundler?.ignoreComment ?? '');
    const call = comment + cssUrl(url);
    rebaser?.settle(url, call);
    return { url, call, isBundled };
  };

  let name = written;
  if (isExternal(name)) return link(escapeExternal(name));
  if (likeCompass && name.startsWith('/')) {
    const prefix = place.http.replace(/\/?$/, '/');
    if (!name.startsWith(prefix)) return link(joinUrl(splitUrl(name)));
    name = name.slice(prefix.length);
  }
  if (name === '') throw new Error('The file name is empty.');

  const asset = locate(store, name, place);
  if (!place.isBundled) return andThen(servedUrl(store, asset, busting, async), link);
  const url = bundledUrl(store, asset, busting);
  return url === undefined ? link(asset.plainUrl) : link(url, true);
}

function servedUrl(store: AssetStore, asset: Asset, busting: Busting, async: boolean): MaybePromise<string> {
  const { asset_cache_buster, asset_host } = store.settings;
  const relative = isRelative(store, asset);
  if (typeof busting === 'boolean' && !relative && !asset_cache_buster && !asset_host) return asset.plainUrl;

  const url = relative ? relativeUrl(store, asset, asset.realPath) : asset.served;
  const busted = busting === true ? bust(store, asset, url, async) : addQuery(url, busting || '');
  return andThen(busted, (parts) => andThen(relative ? parts : addHost(store, parts, async), joinUrl));
}

/** The URL by which the bundler finds the file. It adds a hash of its own, so no cache buster runs. */
function bundledUrl(store: AssetStore, asset: Asset, busting: Busting): string | undefined {
  const { bundler, files, warn } = store.environment;
  const { publicFolder, isServing } = bundler!;
  const file = files.get(asset.realPath);
  if (!file) {
    warn?.(`${store.describeMissing(asset.name, asset.place)} The CSS links to ${asset.plainUrl} all the same.`);
    return undefined;
  }
  const query = typeof busting === 'string' ? busting : '';
  if (publicFolder === undefined || !isWithin(publicFolder, file.path)) {
    return requestFor(bundler!, joinUrl(addQuery(relativeUrl(store, asset, file.path), query)));
  }
  const url = addQuery({ ...splitUrl(asset.name), path: `/${urlPath(path.relative(publicFolder, file.path))}` }, query);
  // A page that is updated in place would not fetch the same URL again.
  return joinUrl(isServing ? addQuery(url, `v=${file.digest.slice(0, FINGERPRINT_LENGTH)}`) : url);
}

function isRelative({ settings }: AssetStore, { place }: Asset): boolean {
  return Boolean(settings.relative_assets || place.isNearby);
}

function urlPath(file: string): string {
  return escapeDelimiters(file.replaceAll(path.sep, '/'));
}

function locate(store: AssetStore, name: string, place: Place): Asset {
  const realPath = store.pathOf(name, place);
  const byName = remember(located, place, () => new Map<string, Asset>());
  const known = byName.get(name);
  if (known?.realPath === realPath) return known;

  const written = splitUrl(name);
  const namedWithPercent = written.path.includes('%') && realPath.endsWith(path.normalize(written.path));
  const base = splitUrl(place.http);
  const relative = namedWithPercent ? written.path.replaceAll('%', '%25') : written.path;
  const fullPath = path.posix.join(base.path || (base.origin && '/'), relative);
  const served = addQuery({ ...written, origin: base.origin, path: fullPath }, base.query);
  const asset = { name, place, realPath, served, plainUrl: joinUrl(served) };
  byName.set(name, asset);
  return asset;
}

function relativeUrl(store: AssetStore, asset: Asset, target: string): UrlParts {
  const from = outFolderOf(store, asset);
  const { dir, base } = path.parse(target);
  const folders = remember(relativeFolders, store, () => new Map<string, string>());
  const folder = remember(folders, `${from}\0${dir}`, () => relativeFolder(from, dir));
  return { ...splitUrl(asset.name), path: urlPath(path.join(folder, base)) };
}

function outFolderOf({ environment, settings, places }: AssetStore, { place }: Asset): string {
  if (environment.outFile !== undefined) return path.dirname(environment.outFile);
  if (place.isNearby) return environment.rebaser!.outFolder;
  if (settings.css_path != null) return places.stylesheets.folders[0];
  throw new Error('relative_assets needs to know where the CSS goes. Give an output file, or the option css_path.');
}

function bust(store: AssetStore, asset: Asset, url: UrlParts, async: boolean): MaybePromise<UrlParts> {
  const buster = store.settings.asset_cache_buster;
  if (!buster) return url;
  if (typeof buster === 'function') {
    const answer = askHook('asset_cache_buster', buster, [url.path, asset.realPath], async);
    return andThen(answer, (given) => applyAnswer(url, given));
  }
  const file = store.environment.files.get(asset.realPath);
  if (!file) {
    const message = store.describeMissing(asset.name, asset.place);
    if (!store.environment.likeCompass) throw new Error(message);
    store.environment.warn?.(message);
    return url;
  }
  const fingerprint = file.digest.slice(0, FINGERPRINT_LENGTH);
  return buster === 'query' ? addQuery(url, `v=${fingerprint}`) : rename(store, asset, url, fingerprint);
}

function applyAnswer(url: UrlParts, answer: unknown): UrlParts {
  if (answer == null || answer === false) return url;
  if (typeof answer === 'string' || typeof answer === 'number') return addQuery(url, String(answer));
  const { path: newPath, query } = answer as { path?: unknown; query?: unknown };
  if (typeof answer !== 'object' || typeof (newPath ?? '') !== 'string' || typeof (query ?? '') === 'object') {
    throw new Error('asset_cache_buster must answer with a query string, with { path, query } or with nothing.');
  }
  const moved = splitUrl((newPath as string) || url.path);
  const renamed = { ...url, origin: moved.origin || url.origin, path: moved.path };
  return addQuery(addQuery(renamed, moved.query), String(query ?? ''));
}

export function withoutFingerprint(file: string): string {
  return file.replace(new RegExp(`-[\\da-f]{${FINGERPRINT_LENGTH}}(?=\\.[^.]*$)`), '');
}

/** `a.png` becomes `a-<fingerprint>.png`, and that file is written if the user asked for copies. */
function rename(store: AssetStore, asset: Asset, url: UrlParts, fingerprint: string): UrlParts {
  const stamp = (name: string): string => name.replace(/(\.[^./\\]*)?$/, (extension) => `-${fingerprint}${extension}`);
  const { environment, settings } = store;
  const servedPath = decodeUrl(asset.served.path);
  // A file beside a stylesheet has no served path to list or to copy it to.
  const { isNearby } = asset.place;
  if (!isNearby) environment.onFingerprint?.(servedPath, stamp(servedPath));

  const copies = isNearby ? Boolean(settings.fingerprint_copies) : settings.fingerprint_copies;
  if (copies) {
    const copy = stamp(copies === true ? asset.realPath : path.resolve(copies, `.${path.posix.join('/', servedPath)}`));
    if (!fs.existsSync(copy)) writeFileAtomically(copy, fs.readFileSync(asset.realPath));
    environment.addDependency?.(copy);
    if (isRelative(store, asset)) return relativeUrl(store, asset, copy);
  }
  return { ...url, path: stamp(url.path) };
}

function addHost({ settings }: AssetStore, url: UrlParts, async: boolean): MaybePromise<UrlParts> {
  const option = settings.asset_host;
  if (!option || url.origin) return url;
  const answer = typeof option === 'string' ? option : askHook('asset_host', option, [url.path + url.query], async);
  return andThen(answer, (host) => {
    if (!host) return url;
    if (typeof host !== 'string' && !(host instanceof URL)) throw new Error('asset_host must answer with a string.');
    // A browser would take a bare `cdn.example.com` for a folder.
    const base = splitUrl(isExternal(String(host)) || /^[./]/.test(String(host)) ? String(host) : `//${host}`);
    return addQuery({ ...url, origin: base.origin, path: path.posix.join(base.path || '/', url.path) }, base.query);
  });
}
