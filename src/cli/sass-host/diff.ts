import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { decode } from '../../convert/encoding.js';
import { knownEncoding } from '../../support/encodings.js';
import { compareCss, type CompareOptions } from '../../css/compare.js';
import { realPathOf } from '../../support/disk.js';
import { listStylesheets } from '../../support/list-stylesheets.js';
import { suggestion, UsageError } from '../../support/usage-error.js';
import { count } from '../count.js';
import { describeDifference } from '../difference.js';
import type { Report } from './report.js';

const HELP = `Tell whether two CSS files, or two folders of them, style a page alike.

Usage: sass-host diff OLD NEW

      --ignore-vendor    Leave out vendor prefixes and hacks for Internet Explorer.
      --rounded-colors   Let a color channel be off by 1 of 255, and compare custom properties by value.
      --all              Print every difference, not only the first 20 of each file.
  -E, --encoding=NAME    The encoding of files with no byte-order mark or @charset (default: UTF-8).
  -q, --quiet            Print only errors.
      --trace            Print stack traces.
  -h, --help             Print this help.

Exit codes
  0   The CSS is the same.
  1   The CSS differs.
  64  The command line is invalid.
  65  A file is not text in a known encoding.
  66  A file could not be read.
`;

const on = { type: 'boolean' } as const;
const FLAGS = {
  'ignore-vendor': on,
  'rounded-colors': on,
  all: on,
  encoding: { type: 'string', short: 'E' },
  quiet: { ...on, short: 'q' },
  trace: on,
  help: { ...on, short: 'h' },
} as const;
const LIST_LIMIT = 20;

/** Two files to compare. In folders, one of them may be absent. */
type Pair = [before: string | undefined, after: string | undefined];

/** Runs `sass-host diff`, and gives its exit code. */
export function diff(args: string[], report: Report): number {
  const { flags, encoding, operands } = parse(args);
  report.quiet = flags.has('quiet');
  report.trace = flags.has('trace');
  if (flags.has('help')) {
    process.stdout.write(HELP);
    return 0;
  }
  if (operands.length !== 2) throw new UsageError('Name two CSS files or two folders: sass-host diff OLD NEW');
  const options: CompareOptions = {
    ignoreVendor: flags.has('ignore-vendor'),
    roundedColors: flags.has('rounded-colors'),
  };
  const pairs = pairsOf(operands[0], operands[1]);
  let [declarations, differing] = [0, 0];
  for (const [before, after] of pairs) {
    if (before === undefined || after === undefined) {
      report.status(`${before ?? after}: There is no such file in ${operands[before === undefined ? 0 : 1]}.`);
      differing++;
      continue;
    }
    try {
      const comparison = compareCss(read(before, encoding), read(after, encoding), {
        ...options,
        files: [before, after],
      });
      declarations += comparison.declarations;
      if (comparison.same) continue;
      differing++;
      const { differences } = comparison;
      const shown = flags.has('all') ? differences : differences.slice(0, LIST_LIMIT);
      report.status(`${before} and ${after} have ${count(differences.length, 'difference')}:`);
      for (const difference of shown) report.status(describeDifference(difference));
      if (shown.length < differences.length) report.status('  To see the others, add --all.');
    } catch (error) {
      report.error(error);
    }
  }
  if (differing > 0 && pairs.length > 1) report.status(`The CSS differs in ${differing} of ${pairs.length} files.`);
  if (differing > 0 || report.exitCode !== 0) return report.exitCode || 1;
  report.status(`The CSS is the same (${count(declarations, 'declaration')} in ${count(pairs.length, 'file')}).`);
  return 0;
}

function parse(args: string[]): { flags: Set<string>; encoding: string | undefined; operands: string[] } {
  const { tokens, values, positionals } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(FLAGS, token.name)) {
      const hint = token.name.length > 1 ? suggestion(token.name, Object.keys(FLAGS), (match) => `--${match}`) : '';
      throw new UsageError(`Could not find an option named "${token.rawName}".${hint}`);
    }
    if (token.value !== undefined && token.name !== 'encoding')
      throw new UsageError(`Flag option "${token.rawName}" should not be given a value.`);
  }
  const { encoding } = values;
  if (typeof encoding === 'boolean' || (encoding !== undefined && !knownEncoding(encoding)))
    throw new UsageError('Give -E the name of an encoding, such as windows-1252.');
  return { flags: new Set(Object.keys(values)), encoding, operands: positionals };
}

function read(file: string, encoding: string | undefined): string {
  return decode(fs.readFileSync(file), file, encoding).text;
}

function pairsOf(before: string, after: string): Pair[] {
  const [folder, otherFolder] = [before, after].filter((operand) => fs.statSync(operand).isDirectory());
  if (folder === undefined) {
    const source = [before, after].find((file) => /\.(?:s[ac]|le)ss$/i.test(file));
    if (source) throw new UsageError(`${source} is not CSS. Compile it, and compare the results.`);
    return [[before, after]];
  }
  if (otherFolder === undefined) throw new UsageError(`Only ${folder} is a folder. Name two CSS files or two folders.`);
  const [old, current] = [cssFilesIn(before), cssFilesIn(after)];
  const names = [...new Set([...old.keys(), ...current.keys()])].sort();
  if (names.length === 0) throw new UsageError(`There are no .css files in ${before} or ${after}.`);
  return names.map((name) => [old.get(name), current.get(name)]);
}

/** By their paths from the folder. */
function cssFilesIn(folder: string): Map<string, string> {
  const isLoop = (inner: string, outer: string = path.dirname(inner)): boolean =>
    realPathOf(inner) === realPathOf(outer) ||
    (path.relative(folder, outer) !== '' && isLoop(inner, path.dirname(outer)));
  const onError = (_: string, error: unknown): never => {
    throw error;
  };
  const files = listStylesheets(folder, { enters: (inner) => !isLoop(inner), followsLinks: true, onError });
  return new Map(files.filter((file) => /\.css$/i.test(file)).map((file) => [path.relative(folder, file), file]));
}
