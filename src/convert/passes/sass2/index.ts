import { atRule } from '../../syntax/build.js';
import { read } from '../../syntax/read.js';
import { Source } from '../../syntax/source.js';
import { type Node, type Stylesheet, walk } from '../../syntax/tree.js';
import { OldSyntaxReader } from './reader.js';
import { markGlobalAssignments } from './scope.js';
import { COLOR_MATH } from './script.js';

const COLOR_MATH_FUNCTION = `
// Arithmetic on each channel of a colour, which Sass no longer has.
@function ${COLOR_MATH}($left, $operator, $right) {
  $result: ();
  @each $channel in "red", "green", "blue" {
    $a: $left;
    $b: $right;
    @if meta.type-of($a) == color {
      $a: math.round(color.channel($a, $channel, $space: rgb));
    }
    @if meta.type-of($b) == color {
      $b: math.round(color.channel($b, $channel, $space: rgb));
    }
    $values: ("+": $a + $b, "-": $a - $b, "*": $a * $b, "/": math.div($a, $b), "%": $a % $b);
    $result: list.append($result, math.clamp(0, math.floor(map.get($values, $operator)), 255), comma);
  }
  @return rgb($result...);
}`;

/** Reads the indented syntax of Ruby Sass 2.2 (2009) into a tree that means the same to Dart Sass. */
export function readOldSyntax(source: Source): Stylesheet {
  const reader = new OldSyntaxReader(source);
  const sheet = reader.readStylesheet();
  let seesOtherFiles = /(?:^|[\\/])_[^\\/]*$/.test(source.file ?? '');
  walk(sheet.children, (node) => {
    // Comments were not interpolated then.
    if (node.type === 'comment' && node.text.startsWith('/*')) node.text = node.text.replaceAll('#{', '#{"#"}{');
    if (node.type === 'at-rule' && node.name === 'import') seesOtherFiles = true;
  });
  const children = markGlobalAssignments(sheet.children, seesOtherFiles);

  const { usesMath, usesColorMath } = reader.facts;
  const modules = usesColorMath ? ['color', 'list', 'map', 'math', 'meta'] : usesMath ? ['math'] : [];
  const prelude: Node[] = modules.map((name) => atRule('use', `"sass:${name}"`));
  if (usesColorMath) prelude.push(...read(new Source(`\n${COLOR_MATH_FUNCTION}`), 'scss').children);
  if (prelude.length > 0 && children.length > 0) children[0].blankLines = 1;
  return { ...sheet, children: [...prelude, ...children] };
}
