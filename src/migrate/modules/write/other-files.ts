/** The files that are not a stylesheet turned into a module. */
import path from 'node:path';
import { hiddenGlobalOf } from '../../upgrade/nesting.js';
import type { Edge } from '../plan/layout.js';
import { bareName, isMixin, isVariable, type Unit } from '../read/model.js';
import { BRIDGE_HEADER, type Program } from '../read/program.js';
import { GLOBAL_FUNCTIONS } from './built-ins.js';
import { CodeWriter, writeCode, type Destination } from './code.js';
import { topOf } from './module.js';
import { Namespaces, useRule } from './namespaces.js';
import { joinPieces, type Piece } from './pieces.js';
import type { Output } from './routes.js';
import { Style } from './style.js';
import type { Urls } from './urls.js';
import { isCallableByName } from '../../../syntax/sass-functions.js';

function destinationFor(program: Program, unit: Unit, onCssIf: () => void): Destination {
  return { program, style: new Style(unit.sheet), namespaces: new Namespaces(unit.statements), onCssIf };
}

/** A file that keeps its load rules: only its built-in functions change. */
export function writeUnmigrated(program: Program, unit: Unit, onCssIf: () => void): string {
  const to = destinationFor(program, unit, onCssIf);
  const { statements, sheet } = unit;
  const code = new CodeWriter(to, sheet);
  for (const { marks } of statements) code.apply(marks);
  const rules = to.namespaces.addedRules(to.style);
  if (rules.length > 0) {
    if (!sheet.isModule && hiddenGlobalOf(program.project, sheet)) return sheet.text;
    const pieces = statements.map((statement) => ({
      statement,
      text: sheet.text.slice(statement.start, statement.end),
      isLoad: statement.kind === 'load',
    }));
    const { statement, isLoad } = pieces[topOf(pieces)];
    const start = sheet.text.startsWith(statement.lead, statement.start - statement.lead.length)
      ? statement.start - statement.lead.length
      : statement.start;
    code.edits.insert(start, rules.join('\n') + (isLoad ? '\n' : '\n\n'));
  }
  return code.edits.apply();
}

/** A bridge, or a part that one imports. */
export function writeWithImports(program: Program, unit: Unit, urls: Urls, onCssIf: () => void): string {
  const to = destinationFor(program, unit, onCssIf);
  const { style } = to;
  const pieces = unit.statements.map((statement): Piece => {
    const { load, lead, trail, gap } = statement;
    const written = writeCode(to, statement).replace(/;$/, style.end);
    const text = load?.rule === 'import' ? `@import ${style.quote(urls.imported(unit, load))}${style.end}` : written;
    return { text: lead + text + trail, gap, statement };
  });
  const rules = to.namespaces.addedRules(style).join('\n');
  const header = unit.added === 'part' ? '' : BRIDGE_HEADER;
  return [header, rules, joinPieces(pieces, unit.statements).trimStart()].filter(Boolean).join('\n\n');
}

export function writeShared({ names, plan }: Output, unit: Unit): string {
  const style = new Style(unit.sheet);
  const namespaces = new Namespaces([]);
  const lines = names.membersOf(unit).map((web) => {
    const { member, sites } = web;
    let value = 'null';
    // Until the project defines such a function, its name is Sass's own, or one of CSS.
    if (sites.some((site) => site.type === 'call' && plan.layouts.analysis.findings.missed.has(site))) {
      const [module, name] = GLOBAL_FUNCTIONS.get(member) ?? [undefined, member];
      const where = module
        ? `, $module: ${style.quote(namespaces.ofUrl(`sass:${module}`))}`
        : isCallableByName(member)
          ? ''
          : ', $css: true';
      value = `${namespaces.ofUrl('sass:meta')}.get-function(${style.quote(name)}${where})`;
    }
    return `${names.nameOf(web)}: ${value} !default${style.end}`;
  });
  const header = '// What files assign for each other, where none of them can be loaded first to hold it.';
  return lines.length === 0
    ? ''
    : [header, namespaces.addedRules(style).join('\n'), lines.join('\n')].filter(Boolean).join('\n\n');
}

/** Each entry hands the facade the members of the package as it has loaded it. */
export function writeFacade({ names, plan }: Output, unit: Unit): string {
  const style = new Style(unit.sheet);
  const { end } = style;
  const { analysis, needs } = plan.layouts;
  const needed = new Set(analysis.units.flatMap((user) => [...(needs.of(user).get(unit)?.webs ?? [])]));
  const webs = names.membersOf(unit).filter((web) => needed.has(web));
  const found = (kind: string, member: string): string => `map.get($package-${kind}, ${style.quote(bareName(member))})`;
  const variables = webs
    .filter(({ member }) => isVariable(member))
    .map(({ member }) => `${member}: ${found('variables', member)}${end}`);
  const callables = webs
    .filter(({ member }) => !isVariable(member))
    .map(({ member, definitions: [{ site }] }) => {
      if (!isMixin(member))
        return style.block(
          `@function ${member}($args...)`,
          `@return meta.call(${found('functions', member)}, $args...)${end}`,
        );
      const body = site.statement.sheet.text.slice(site.statement.start, site.statement.end);
      const call = `@include meta.apply(${found('mixins', member)}, $args...)`;
      const passing = /@content\s*\(/.test(body)
        ? style.block(`${call} using ($values...)`, `@content ($values...)${end}`)
        : style.block(call, `@content${end}`);
      return style.block(`@mixin ${bareName(member)}($args...)`, body.includes('@content') ? passing : call + end);
    });
  return [
    '// The entries load different parts of a package. Each gives this file the members that their common files use.',
    ['map', 'meta'].map((module) => useRule(style, `sass:${module}`, module) + end).join('\n'),
    ['variables', 'functions', 'mixins'].map((kind) => `$package-${kind}: () !default${end}`).join('\n'),
    [...new Set(variables)].join('\n'),
    ...new Set(callables),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The file that `@import` loads in a module's place, so that it gives the members and the CSS that it gave before. */
export function writeImportOnly({ names, plan, urls }: Output, unit: Unit): { path: string; text: string } | undefined {
  const { analysis, needs } = plan.layouts;
  const style = new Style(unit.sheet);
  const closure = analysis.closureOf(unit);
  // A file that was split off comes with the last of the files that it needs, as it must not load that one early.
  const comesWith = (added: Unit): boolean => {
    const origins = [
      ...needs.of(added).keys(),
      ...needs.statementsOf(added).map((statement) => analysis.originOf(statement)!),
    ];
    const users = added.added === 'shared' ? [...closure].filter((user) => needs.of(user).has(added)) : [];
    return users.length > 0 || closure.has(origins.sort((a, b) => analysis.rankOf(b) - analysis.rankOf(a))[0]);
  };
  const added = analysis.units.filter(
    (other) => (other.added === 'definitions' || other.added === 'shared') && comesWith(other),
  );
  const isLoaded = (module: Unit): boolean => module === unit || !analysis.hasCss(module);
  const rank = (module: Unit): number =>
    module === unit && analysis.hasCss(unit) ? Infinity : Math.min(analysis.rankOf(module), analysis.units.length);
  const exports = names.exportsOf(unit);
  const isMissing = (module: Unit): boolean =>
    names
      .membersOf(module)
      .some((web) => !exports.has(names.nameOf(web)) && names.exportsOf(module).has(names.nameOf(web)));
  const missing = [...closure, ...added].filter((module) => isLoaded(module) && isMissing(module));
  const isWrapped = analysis.decisions.wrapped.has(unit);
  if (missing.length === 0 && !isWrapped && names.membersOf(unit).length === 0) return undefined;

  const edges = [...missing, unit]
    .sort((a, b) => rank(a) - rank(b))
    .map((target): Edge => ({ target, forwards: true, settings: [] }));
  names.forward(edges);
  const lines = edges.map((edge) => {
    const hidden = names.hiddenBy(edge).map((name) => name.replace('+', ''));
    return `@forward ${style.quote(urls.of(unit, edge.target))}${hidden.length > 0 ? ` hide ${hidden.join(', ')}` : ''}`;
  });
  if (isWrapped) {
    const parameters = [...(analysis.decisions.parameters.get(unit) ?? [])].join(', ');
    lines.push(
      useRule(style, urls.of(unit, unit), 'module'),
      `@include module.${names.mixinOf(unit)}${parameters && `(${parameters})`}`,
    );
  }
  const extension = path.extname(unit.path);
  const header = '// Loaded by @import in place of the module of this name.';
  return {
    path: `${unit.path.slice(0, -extension.length)}.import${extension}`,
    text: style.withNewlines([header, ...lines.map((line) => line + style.end), ''].join('\n')),
  };
}
