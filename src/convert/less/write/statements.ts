import { atRule, comment, declaration } from '../../../syntax/build.js';
import { Source } from '../../../syntax/source.js';
import type { Node } from '../../../syntax/tree.js';
import { textOf } from '../engine.js';
import { refusal } from '../messages.js';
import type * as m from '../model.js';
import { fixedText, holesOf, isConstant, valuesOf } from '../tree.js';
import { writeBlock } from './blocks.js';
import type { Code } from './code.js';
import { sassCall, warn, within, type Context } from './context.js';
import { cssText, printedValue, writeList } from './css-text.js';
import { readInlineCss } from './imports.js';
import { familyNodes } from './mixins.js';
import { interpolate, interpolated, withLessColors } from './strings.js';
import { defineVariable, isLastDefinition, mixinFor } from './variables.js';

// Variables, declarations and loops.

export function writeVariable(ctx: Context, statement: m.VariableStatement): Node[] {
  const { variable, value } = statement;
  const family = mixinFor(ctx, variable);
  if (family) return ctx.writtenFamilies.has(family) ? [] : familyNodes(ctx, family);
  const text =
    ctx.value(ctx.plan.divisions.get(statement) ?? value).text +
    (statement.important && !ctx.facts.of(variable).isPartOfValue ? ' !important' : '');
  if (isLastDefinition(ctx, statement)) return defineVariable(ctx, variable, text);
  ctx.piece.uses.clear();
  ctx.piece.needs.clear();
  const lines = `${ctx.plan.names.of(variable)}: ${text}; (a later definition replaces it)`.split('\n');
  return lines.map((line) => comment(`// ${line}`));
}

/** An edit may turn any colour into a computed one, so all go through the helper. */
function exportedValue(ctx: Context, node: m.Expression): Code {
  if (node.kind === 'list') return writeList(ctx, node, (item) => exportedValue(ctx, item));
  const isColor = node.kind !== 'literal' && valuesOf(ctx.facts, node).some(({ type }) => type === 'Color');
  return withLessColors(ctx, node) ?? (isColor ? sassCall(ctx, 'css', node) : printedValue(ctx, node));
}

export function writeDeclaration(ctx: Context, statement: m.Declaration): Node[] {
  const name = interpolated(ctx, statement.name);
  const inName = holesOf(statement.name).flatMap((hole) => valuesOf(ctx.facts, hole).map(textOf));
  if (inName.some((text) => /[(),]/.test(text) && !text.includes(':'))) warn(ctx, 'less/invalid-property');
  const isCustom = name.startsWith('--');
  const { isEmptyAtTimes, isNormalAtTimes, importantFrom } = ctx.facts.of(statement);
  if (!isCustom && isEmptyAtTimes) ctx.plan.program.warn(statement, 'less/empty-value');
  const { joined, gathered } = ctx.plan.merges;
  const members = (!gathered.has(statement) && joined.get(statement)) || [statement];
  if (members[0] !== statement) return [];
  const isImportant = members.some(
    (declaration) =>
      declaration.important ||
      [...(ctx.facts.of(declaration).importantFrom ?? [])].some((variable) => ctx.facts.of(variable).isPartOfValue),
  );
  const varies = importantFrom && isNormalAtTimes && !statement.important;
  if (varies && (isImportant || ctx.important)) warn(ctx, 'less/varying-important');
  const hasImportant =
    importantFrom !== undefined ||
    (statement.value.kind === 'template' && /!\s*important$/.test(fixedText(statement.value.parts.slice(-1)) ?? ''));
  let important = isImportant ? '!important' : hasImportant ? undefined : ctx.important;
  // Less does not see the `!important` of a value that it has not parsed, and adds a second.
  const isUnparsed = statement.value.kind === 'literal' && statement.value.value.type === 'Anonymous';
  if (isUnparsed && statement.important && ctx.important) important += ` ${ctx.important}`;
  if (gathered.has(statement)) {
    const separator = statement.merge === ' ' ? '$separator: space' : undefined;
    const flag = important && `$important: ${important}`;
    return [atRule('include', sassCall(ctx, 'merge', `"${name}"`, statement.value, separator, flag).text)];
  }
  const valueText = (value: m.Expression): string => {
    if (isCustom) return within(ctx, { inRawText: true }, () => cssText(ctx, value));
    if (ctx.plan.exported.has(statement)) return exportedValue(ctx, value).text;
    const mayBeEmpty = valuesOf(ctx.facts, value).some((one) => one.type === 'Expression' && one.value.length === 0);
    return mayBeEmpty ? interpolate(ctx, value, false) : printedValue(ctx, value).text;
  };
  const texts = members.map(({ value, merge }, i) => (i === 0 ? '' : merge === ',' ? ', ' : ' ') + valueText(value));
  const suffix = !important ? '' : isCustom && important[0] === '$' ? ` #{${important}}` : ` ${important}`;
  // Sass reads a name that begins with a digit as a selector.
  const node = declaration(/^-?\d/.test(name) ? `#{"${name}"}` : name, texts.join('') + suffix);
  if (statement.hanging !== undefined && !isCustom) node.hanging = statement.hanging;
  return [node];
}

export function writeLoop(ctx: Context, { list, callback }: m.Each, only: number | undefined): Node {
  const variables = callback.parameters.map(({ variable }) => variable);
  const [value, key, index] = variables.map((variable) => ctx.plan.names.of(variable));
  const kinds = new Set(valuesOf(ctx.facts, list).map(({ type }) => type === 'Rules'));
  const isPrefixed = ctx.facts.of(callback).loopsOverVariables && !ctx.facts.keysKeepSigil;
  let items = ctx.value(list);
  let names = [value ?? ctx.plan.names.invent('item')];
  if (ctx.facts.of(variables[2]).isRead || kinds.size > 1 || (ctx.facts.of(variables[1]).isRead && !kinds.has(true))) {
    names = [value, key ?? ctx.plan.names.invent('key'), ...(ctx.facts.of(variables[2]).isRead ? [index] : [])];
    items = sassCall(ctx, 'entries', items);
    if (isPrefixed) ctx.loopKeys.set(variables[1], '@');
  } else if (kinds.has(true)) {
    names.unshift(key ?? ctx.plan.names.invent('key'));
    ctx.loopKeys.set(variables[1], isPrefixed ? '@' : '');
  }
  return atRule('each', `${names.join(', ')} in ${items.text}`, writeBlock(ctx, callback.body, only));
}

/** `e("…");` puts its text into the CSS. */
export function writeEffect(ctx: Context, { value }: m.Effect): Node[] {
  const texts = new Set(valuesOf(ctx.facts, value).map(textOf));
  if (texts.size !== 1) throw refusal('less/function-statement');
  if (!isConstant(ctx.facts, value)) warn(ctx, 'less/fixed-statement');
  return readInlineCss(new Source([...texts][0]));
}
