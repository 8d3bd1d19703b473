/** A quick look for the files that may hold or name what a run converts. A run that finds none loads no more of this folder. */
import os from 'node:os';
import path from 'node:path';
import { isSameFile, statOf } from '../../support/disk.js';
import { listFiles } from '../../support/list-stylesheets.js';
import { isProjectRoot } from '../../support/packages.js';
import { isWithin, shortPath, withParents } from '../../support/relative-path.js';
import type { Batch } from '../batch.js';
import { extensionOf, type Job } from '../plan.js';
import { bytesIfReadable } from '../read.js';

export interface Surroundings {
  /** The folder of the application, which may be above the one that is converted. It is absolute. */
  root: string;
  /** The folder that is converted, and the one that gets the results, as the user spelled them. */
  input: string;
  output: string;
  /** The languages of the blocks that the run is about. */
  languages: string[];
  /** The extension that converted files lose, if any does. */
  extension: string | undefined;
  files: string[];
  /** Nothing depends on the components and scripts but their count in the report. */
  isCounting: boolean;
  /** `files` has only some of the components and scripts. */
  isSample: boolean;
}

const CANDIDATE =
  /(?<!\.min)\.(?:[cm]?[jt]sx?|vue|svelte|astro|html|css|s[ac]ss|mdx?)$|[\\/](?:angular|project)\.json$/i;
const HIDDEN_SOURCES = /^\.(?:storybook|vitepress|vuepress|dumi)$/;
/** Outside the converted folder, these hold what a build made or fetched. */
const NOT_SOURCES = /^(?:dist|coverage|target|vendor|bower_components|storybook-static)$/;
/** A script of this size is a bundle. */
const MAX_SCRIPT_BYTES = 2 * 1024 * 1024;
/** How much a run lists, reads and skims, where the components and scripts are only counted. */
const SAMPLE = { folders: 60, files: 300, bytes: 256 * 1024 };
const STYLESHEET = /\.(?:c|s[ac])ss$/i;

export function surroundingsOf({ plan, options }: Batch): Surroundings | undefined {
  const { tree, jobs } = plan;
  if (!tree && (!options.embedded || plan.isStreamed)) return undefined;
  const { input, output } = tree ?? { input: path.dirname(jobs[0].source), output: path.dirname(jobs[0].target) };
  const { from } = options;
  const languages = !tree || from === 'css' || from === 'sass2' ? [] : from ? [from] : ['scss', 'sass'];
  const renamed = jobs.find(({ from: format, to, source, target }) => extensionOf(format) !== to && source !== target);
  const extension = renamed && extensionOf(renamed.from);
  if (languages.length === 0 && !extension) return undefined;

  const root = rootOf(path.resolve(input));
  const converted = path.resolve(input);
  const isCounting =
    from !== 'less' && !(options.embedded || options.verify || options.upgrade || options.deleteSource);
  // Where the results go elsewhere, nothing outside the converted folder is edited.
  let foldersLeft = isCounting && path.resolve(output) !== converted ? SAMPLE.folders : Infinity;
  const hasOutput = statOf(output) !== undefined && !isSameFile(output, converted);
  const enters = (folder: string): boolean =>
    !(hasOutput && isSameFile(folder, output) && !isWithin(folder, converted)) &&
    (isWithin(converted, folder) ||
      isWithin(folder, converted) ||
      (!NOT_SOURCES.test(path.basename(folder)) && --foldersLeft >= 0));
  const admitsHidden = (name: string): boolean => HIDDEN_SOURCES.test(name);
  const listed = [root, converted].flatMap((folder, index) =>
    // The converted folder may itself be hidden, or behind a link.
    listFiles(folder, CANDIDATE, { enters: (sub) => enters(sub) && (index > 0 || sub !== converted), admitsHidden }),
  );
  const mayMatter = filterFor(jobs, languages, extension, options.embedded ? takenNames(jobs) : []);
  const candidates = [...new Set(listed)];
  const { found, isSample } = isCounting
    ? sampleOf(candidates, mayMatter)
    : { found: candidates.filter(mayMatter), isSample: false };
  const files = found.map((file) =>
    isWithin(converted, file) ? path.join(input, path.relative(converted, file)) : shortPath(file),
  );
  return { root, input, output, languages, extension, files, isCounting, isSample: isSample || foldersLeft < 0 };
}

/** It has all the stylesheets that matter, as their CSS Modules follow in every run. */
function sampleOf(files: string[], mayMatter: (file: string) => boolean): { found: string[]; isSample: boolean } {
  const found = files.filter((file) => STYLESHEET.test(file) && mayMatter(file));
  // These are the likeliest to hold or name a stylesheet.
  const rank = (file: string): number => Number(!/\.(?:vue|svelte|astro|json)$|[\\/](?:main|app)\.\w+$/i.test(file));
  const others = files.filter((file) => !STYLESHEET.test(file)).map((file) => ({ file, rank: rank(file) }));
  let bytes = 0;
  for (const [index, { file }] of others.sort((a, b) => a.rank - b.rank).entries()) {
    if (index === SAMPLE.files || bytes > SAMPLE.bytes) return { found, isSample: true };
    if (!mayMatter(file)) continue;
    found.push(file);
    bytes += statOf(file)?.size ?? 0;
  }
  return { found, isSample: false };
}

/** The nearest package or repository, or else the working folder if that is close above. */
function rootOf(folder: string): string {
  const above = withParents(folder);
  // These hold more than one project, whatever marks them.
  const end = above.findIndex((one) => [os.homedir(), os.tmpdir(), path.dirname(one)].includes(one));
  const within = above.slice(0, end);
  return within.find(isProjectRoot) ?? within.slice(0, 5).find((one) => one === process.cwd()) ?? folder;
}

/** The names of the results that would replace another file. */
function takenNames(jobs: Job[]): string[] {
  return jobs
    .filter(({ source, target }) => source !== target && statOf(target))
    .map(({ target }) => path.basename(target));
}

function filterFor(
  jobs: Job[],
  languages: string[],
  extension: string | undefined,
  taken: string[],
): (file: string) => boolean {
  const sources = new Set(jobs.map(({ source }) => path.resolve(source)));
  const language = `(?:${languages.join('|') || '(?!)'})\\b`;
  const holds = new RegExp(`<style\\b[^]{0,500}?${language}|inlineStyleLanguage|Component\\(\\s*\\{[^]*\\bstyles\\s*:`);
  const names = new RegExp(`[.{,]${extension ?? '(?!)'}(?:[,\\w]*\\})?["'\`?#\\s>)]`, 'i');
  // An import may leave the extension out, and name an index file by its folder.
  const stems = new Set([...sources].flatMap((file) => [path.parse(file).name, path.basename(path.dirname(file))]));
  const imports = (text: string): boolean =>
    Array.from(text.matchAll(/(?:from|import|require)[\s(]*["'][^"'\n]*\/([^"'/\n]+)["']/g)).some(([, last]) =>
      stems.has(last),
    );
  return (file) => {
    if (sources.has(file)) return false;
    if (/\.[cm]?js$/.test(file) && (statOf(file)?.size ?? 0) >= MAX_SCRIPT_BYTES) return false;
    // Without its zero bytes, UTF-16 reads as ASCII does.
    const text = bytesIfReadable(file)?.toString().replaceAll('\0', '') ?? '';
    if (/\.css$/i.test(file)) return /compose|@value|[:@]import/.test(text) && names.test(text);
    if (STYLESHEET.test(file)) return /compose|@value|:import/.test(text) && names.test(text);
    // VitePress, VuePress and others compile a page as a component.
    if (/\.md$/i.test(file))
      return /^<(?:style|script)\b/m.test(text.replace(/^```[^]*?^```/gm, '')) && names.test(text);
    if (taken.some((name) => text.includes(name))) return true;
    if (/\brequire\.context\(|\.webpackContext\(/.test(text) && extension !== undefined) return true;
    return holds.test(text) || names.test(text) || (extension !== undefined && extension !== 'css' && imports(text));
  };
}
