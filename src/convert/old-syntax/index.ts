import { readOwnStylesheet } from '../../support/own-stylesheets.js';
import { countLeading } from '../../support/sorted.js';
import { atRule } from '../../syntax/build.js';
import { print } from '../../syntax/print.js';
import { inertComment } from '../../syntax/quote.js';
import { read } from '../../syntax/read.js';
import { unlessInvalid } from '../../syntax/diagnostics.js';
import { Source } from '../../syntax/source.js';
import { type Node, type Stylesheet, walk } from '../../syntax/tree.js';
import { upgradeSource } from '../../migrate/upgrade/index.js';
import { OldSyntaxReader } from './reader.js';
import { markGlobalAssignments } from './scope.js';

/** Reads the indented syntax of Ruby Sass 2.2 (2009) into a tree that means the same to Dart Sass. */
export function readOldSyntax(source: Source): Stylesheet {
  const reader = new OldSyntaxReader(source);
  const sheet = reader.readStylesheet();
  let sharesGlobals = /(?:^|[\\/])_[^\\/]*$/.test(source.file ?? '');
  walk(sheet.children, (node) => {
    // Ruby Sass 2.2 did not interpolate comments.
    if (node.type === 'comment' && node.text.startsWith('/*')) node.text = inertComment(node.text);
    if (node.type === 'at-rule' && node.name === 'import') sharesGlobals = true;
  });
  const children = markGlobalAssignments(sheet.children, sharesGlobals);

  const { usesMath, usesColorMath } = reader.facts;
  const modules = usesColorMath ? ['color', 'list', 'map', 'math', 'meta'] : usesMath ? ['math'] : [];
  const prelude: Node[] = modules.map((name) => atRule('use', `"sass:${name}"`));
  const helpers = usesColorMath ? readOwnStylesheet('convert/old-syntax/color-math.scss') : '';
  prelude.push(...read(new Source(`\n\n${helpers}`), 'scss').children);
  if (prelude.length > 0 && children.length > 0) children[0].blankLines = 1;
  return upgraded({ ...sheet, children: [...prelude, ...children] }, source);
}

/** Old files often use later features that Dart Sass 2 has removed, such as `darken()` or `$a/2`. */
function upgraded(sheet: Stylesheet, source: Source): Stylesheet {
  const printed = new Source(print(sheet, 'scss', {}, source));
  const tree = unlessInvalid(() => {
    const code = upgradeSource(printed, 'scss');
    warnAtOrigins(printed, sheet, source);
    return code === printed.text ? sheet : read(new Source(code), 'scss');
  });
  // Text that was passed through may not be Sass at all, and the compiler will say so.
  return tree ?? sheet;
}

/** Moves the warnings about `printed` to the source. The nth statement of `printed` is the nth of `sheet`. */
function warnAtOrigins(printed: Source, sheet: Stylesheet, source: Source): void {
  if (printed.warnings.length === 0) return;
  const origins: number[] = [];
  const lines: number[] = [];
  walk(sheet.children, (node) => node.type !== 'comment' && origins.push(node.start));
  walk(read(printed, 'scss').children, (node) => node.type !== 'comment' && lines.push(printed.place(node.start).line));
  for (const { line, code, message } of printed.warnings) {
    source.warn(code, message, origins[countLeading(lines, (start) => start <= line) - 1] ?? 0);
  }
}
