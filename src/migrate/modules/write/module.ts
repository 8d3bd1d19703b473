/** Writes one file as a module. */
import { isElse } from '../../../syntax/at-rules.js';
import { parseExpression } from '../../../syntax/expression.js';
import { Source } from '../../../syntax/source.js';
import type { Analysis, Web } from '../plan/analysis.js';
import { formOf } from '../plan/forms.js';
import type { Action, Edge, Layout, Setting } from '../plan/layout.js';
import { headOf, isInExcerpt, type Excerpt, type Repeat } from '../plan/repeats.js';
import { bareName, isMixin, isVariable, type Import, type Site, type Statement, type Unit } from '../read/model.js';
import { stemOf, type Program } from '../read/program.js';
import { CodeWriter, writeCode, type Destination, type ModuleDestination } from './code.js';
import type { Names } from './names.js';
import { Namespaces, useRule } from './namespaces.js';
import { joinPieces, type Piece } from './pieces.js';
import { Routes, type Output } from './routes.js';
import { Style } from './style.js';

const REASONS = {
  late: '// A @use would load this before the code above it, and only once.',
  nested: '// A @use cannot stand in a rule.',
  wrapped: '// A mixin, so that this CSS can be output where and as often as it is needed.',
  declared: '// Declared here, so that other code can set it.',
  dynamic: '// Callers get the definition that ran last.',
};

export class ModuleWriter implements Destination, ModuleDestination {
  readonly program: Program;
  readonly analysis: Analysis;
  readonly names: Names;
  readonly style: Style;
  readonly namespaces: Namespaces;
  readonly module = this;
  readonly #layout: Layout;
  readonly #routes: Routes;
  readonly #inMixin: Set<Statement>;
  readonly #explained = new Set<string>();
  readonly #used = new Set<Unit>();

  constructor(
    readonly output: Output,
    readonly unit: Unit,
  ) {
    const { layouts } = output.plan;
    this.analysis = layouts.analysis;
    this.program = this.analysis.program;
    this.names = output.names;
    this.style = new Style(unit.sheet);
    this.namespaces = new Namespaces(unit.statements);
    this.#layout = layouts.of(unit);
    this.#routes = new Routes(output, unit);
    this.#inMixin = new Set(
      this.#layout.mixin?.flatMap((action) =>
        'statement' in action && action.statement.kind !== 'callable' ? [action.statement] : [],
      ),
    );
  }

  onCssIf = (): void => this.output.onCssIf();
  isKept = (site: Site): boolean => this.output.plan.layouts.needs.isKept(site, this.unit);
  isInMixin = (statement: Statement): boolean => this.#inMixin.has(statement);

  namespaceOf = ({ home }: Web): string | undefined => {
    const module = this.#routes.moduleFor(home);
    return module === this.unit || this.#routes.isOpened(module) ? undefined : this.#named(module);
  };

  #named(module: Unit): string {
    return this.namespaces.ofUnit(module, this.#urlOf(module), true);
  }

  #urlOf(module: Unit): string {
    return this.output.urls.of(
      this.unit,
      module,
      this.#layout.edges.find(({ target, rule }) => target === module && rule)?.rule,
    );
  }

  #explain(reason: keyof typeof REASONS): string {
    const isFirst = !this.#explained.has(reason);
    this.#explained.add(reason);
    return isFirst ? `${REASONS[reason]}\n` : '';
  }

  replacementOf = (rule: Import): string | undefined => {
    const { analysis, style } = this;
    const target = rule.target!;
    if (formOf(analysis, rule) === 'include') {
      const values = analysis.findings
        .impliedSites(rule, 'seed')
        .map((site) => [site.member, this.#valueOf(site)] as const);
      const list = [...(analysis.decisions.parameters.get(target) ?? [])].map(
        (member) => new Map(values).get(member) ?? 'null',
      );
      return `@include ${this.#named(target)}.${this.names.mixinOf(target)}${list.length > 0 ? `(${list.join(', ')})` : ''}${style.end}`;
    }
    const edge = this.#layout.loads.get(rule);
    if (!edge) return undefined;
    const pairs = edge.settings.map(
      (setting) => `${style.quote(bareName(this.#settingName(setting)))}: ${this.#settingValue(setting)}`,
    );
    const url = style.quote(this.output.urls.of(this.unit, target, rule));
    const call = `${this.namespaces.ofUrl('sass:meta')}.load-css(${url}${pairs.length > 0 ? `, $with: (${pairs.join(', ')})` : ''})`;
    const comments = edge.settings.map(({ inlined }) => (inlined ? commentsOf(inlined) : '')).join('');
    return `${comments}${this.#explain(rule.isNested ? 'nested' : 'late')}@include ${call}${style.end}`;
  };

  /** The value of a use that is not in the text. */
  #valueOf(site: Site): string {
    const web = this.analysis.webAt(site);
    if (web && web.form !== 'local') return new CodeWriter(this, this.unit.sheet).reference(web);
    return web || this.analysis.findings.parameterReads.has(site) ? site.member : 'null';
  }

  #settingName({ link: { source, declaration } }: Setting): string {
    return source.member === declaration.site.member
      ? this.names.nameOf(this.analysis.webOf(declaration.definition))
      : source.member;
  }

  #settingValue({ link, inlined }: Setting): string {
    if (!inlined) return this.#valueOf(link.source);
    const { value } = inlined.definition!.assignment!;
    const code = new CodeWriter(this, inlined.sheet);
    code.apply(inlined.marks.filter((mark) => mark !== inlined.definition));
    const parsed = parseExpression(new Source(inlined.sheet.text), value);
    const text = code.edits.textOf(value);
    return parsed.type === 'list' && parsed.separator === 'comma' ? `(${text})` : text;
  }

  /** The comments to put above the rule, and its `with` clause. */
  #configuration({ settings, forwards, mirrors }: Edge): [string, string] {
    const { style } = this;
    const order = ({ link }: Setting): number => this.analysis.webAt(link.source)!.definitions[0].site.statement.id;
    const items = settings
      .toSorted((a, b) => order(a) - order(b))
      .map((setting) => {
        const flag = forwards && setting.inlined?.definition!.assignment!.isDefault ? ' !default' : '';
        return {
          lead: '',
          trail: '',
          ...setting.inlined,
          code: `${this.#settingName(setting)}: ${this.#settingValue(setting)}${flag}`,
        };
      });
    for (const kind of mirrors ? ['variables', 'functions', 'mixins'] : [])
      items.push({
        lead: '',
        trail: '',
        code: `$package-${kind}: ${this.namespaces.ofUrl('sass:meta')}.module-${kind}(${style.quote(this.#named(mirrors!))})`,
      });
    if (items.length === 0) return ['', ''];
    const comments = items.map(commentsOf).join('');
    if (style.syntax === 'sass' || (items.length === 1 && comments === ''))
      return [comments, ` with (${items.map(({ code }) => code).join(', ')})`];
    const lines = items.map(({ lead, code, trail }, at) => `${lead}${code}${at < items.length - 1 ? ',' : ''}${trail}`);
    return ['', ` with (\n${style.indented(lines.join('\n'))}\n)`];
  }

  /** Writes what may name a module now, and gives the rest to be written once all namespaces are known. */
  #edge(edge: Edge): () => Piece {
    const { style, names, namespaces } = this;
    const { rule, forwards } = edge;
    const isFixed = rule !== undefined && rule.rule !== 'import';
    const statement = rule && !rule.isNested && formOf(this.analysis, rule) === 'module' ? rule.statement : undefined;
    const fixed = isFixed ? [writeCode(this, rule.statement)] : undefined;
    const [comments, configuration] = this.#configuration(edge);
    if (rule?.rule === 'use' && (rule.written as { namespace: string }).namespace !== '*') this.#used.add(edge.target);
    return () => {
      const target = rule || forwards || edge.reason ? edge.target : this.#routes.moduleFor(edge.target);
      const url = this.output.urls.of(this.unit, target, rule);
      const hidden = forwards ? names.hiddenBy(edge).map((name) => name.replace('+', '')) : [];
      const forwarding = `@forward ${style.quote(url)}${hidden.length > 0 ? ` hide${style.list([...new Set(hidden)])}` : ''}${configuration}${style.end}`;
      const lines = fixed ?? (forwards ? [forwarding] : []);
      const isNamed = namespaces.has(target);
      const isOpened = !isNamed && this.#routes.isOpened(target);
      if (
        (lines.length === 0 || isNamed || isOpened) &&
        (!this.#used.has(target) || (lines.length === 0 && configuration !== ''))
      ) {
        const namespace = isOpened ? '*' : namespaces.ofUnit(target, url, false);
        lines.push(useRule(style, url, namespace) + (lines.length === 0 ? configuration : '') + style.end);
        if (isNamed && this.#routes.isOpened(target)) lines.push(useRule(style, url, '*') + style.end);
        this.#used.add(target);
      }
      const text = `${statement?.lead ?? ''}${comments}${lines.join('\n')}${statement?.trail ?? ''}`;
      return { text, gap: statement?.gap, statement, isLoad: true };
    };
  }

  #statement(statement: Statement, isInMixin: boolean): Piece {
    const { analysis, style, names } = this;
    const { kind, load, definition, node, gap, lead, trail } = statement;
    const web = definition && analysis.webAt(definition);
    const piece = (code: string): Piece => ({
      text: (lead + code + trail).trimEnd(),
      gap,
      statement,
      isLoad: load !== undefined && !load.target,
    });
    if (load?.target) return piece(this.replacementOf(load) ?? '');
    if (!node)
      return {
        text:
          web?.home === this.unit ? `${this.#explain('declared')}${names.nameOf(web)}: null !default${style.end}` : '',
        gap: '\n',
      };

    let assignment = '';
    if (
      kind === 'callable' &&
      web?.form === 'dynamic' &&
      isInMixin ===
        (this.#layout.mixin?.some((action) => 'statement' in action && action.statement === statement) ?? false)
    ) {
      const getter = `${this.namespaces.ofUrl('sass:meta')}.get-${isMixin(web.member) ? 'mixin' : 'function'}`;
      const variable = new CodeWriter(this, statement.sheet).reference(web);
      const flag = isInMixin && variable.startsWith('$') ? ' !global' : '';
      assignment = `${this.#explain('dynamic')}${variable}: ${getter}(${style.quote(bareName(names.definedAs(statement)))})${flag}${style.end}`;
      if (isInMixin) return { text: assignment };
    }
    let code = writeCode(this, statement);
    const isOpenEnded =
      statement.sheet.syntax === 'scss' && node.type !== 'comment' && code !== '' && !/[;}]$/.test(code);
    const last = this.#layout.actions.at(-1);
    const isLast = !this.#layout.mixin && last !== undefined && 'statement' in last && last.statement === statement;
    if (isOpenEnded && !isLast) code += ';';
    const whole = piece(code);
    if (statement.sheet !== this.unit.sheet) whole.text = style.adopted(whole.text, statement.sheet);
    return assignment ? { ...whole, text: `${whole.text}\n${assignment}` } : whole;
  }

  #repeat({ statement, excerpt }: Repeat): Piece {
    const { style } = this;
    const code = new CodeWriter(this, statement.sheet);
    code.apply(
      statement.marks.filter(
        (mark) =>
          mark.type !== 'imports' &&
          mark.type !== 'scope' &&
          isInExcerpt(excerpt, 'call' in mark ? mark.call : 'extension' in mark ? mark.extension.node.params : mark),
      ),
    );
    const write = ({ node, children }: Excerpt): string => {
      const { start, end } = headOf(node);
      const written = code.edits.textOf({ start, end }).replace(/\s*\n\s*/g, ' ');
      const head = node.type === 'at-rule' ? `@${node.name} ${written}`.trim() : written;
      if (!children)
        return head + (node.type === 'at-rule' && !/!\s*optional/.test(head) ? ' !optional' : '') + style.end;
      const lines = children.map(
        (child, at) => (at === 0 ? '' : isElse(child.node) && style.syntax === 'scss' ? ' ' : '\n') + write(child),
      );
      return style.block(head, lines.join(''));
    };
    const reason = `// Repeated from ${stemOf(statement.sheet.path)}, as an @extend does not reach the files that load after it.\n`;
    const isFirst = !this.#explained.has(reason);
    this.#explained.add(reason);
    return { text: (isFirst ? reason : '') + write(excerpt) };
  }

  #piece(action: Action, isInMixin: boolean): Piece | (() => Piece) {
    if ('edge' in action) return this.#edge(action.edge);
    if ('repeat' in action) return this.#repeat(action.repeat);
    if ('statement' in action) return this.#statement(action.statement, isInMixin);
    const { gap, lead, trail } = action.dropped;
    return { text: (lead + trail.trim()).trimEnd(), gap, statement: action.dropped };
  }

  /** The variables that no statement at the top level of the module declares. */
  #declarations(): Piece[] {
    const declared = new Set(
      this.#layout.actions.flatMap((action) =>
        'statement' in action && action.statement.definition ? [this.analysis.webAt(action.statement.definition)] : [],
      ),
    );
    const inlined = new Set(
      [...this.#layout.edges, ...this.#layout.loads.values()].flatMap(({ settings }) =>
        settings.flatMap(({ link, inlined }) => (inlined ? [this.analysis.webAt(link.source)] : [])),
      ),
    );
    const webs = this.names
      .membersOf(this.unit)
      .filter((web) => isVariable(web.member) && !inlined.has(web) && (web.form === 'declared' || !declared.has(web)));
    const lines = webs.map((web) => `${this.names.nameOf(web)}: null !default${this.style.end}`);
    return lines.length > 0 ? [{ text: this.#explain('declared') + lines.join('\n') }] : [];
  }

  write(): string {
    const { style, unit, namespaces } = this;
    const { actions, mixin } = this.#layout;
    this.names.exportsOf(unit);
    const original = unit.statements;
    const pending = actions.map((action) => this.#piece(action, false));
    const firstUser = actions.findIndex((action) =>
      'edge' in action
        ? action.edge.settings.length > 0
        : 'statement' in action && !/^(?:inert|load)$/.test(action.statement.kind),
    );
    const declarations = this.#declarations();
    if (mixin) {
      const body = joinPieces(
        mixin.map((action) => this.#piece(action, true) as Piece),
        original,
      ).trimStart();
      const parameters = [...(this.analysis.decisions.parameters.get(unit) ?? [])].join(', ');
      pending.push({
        text:
          this.#explain('wrapped') +
          style.block(`@mixin ${this.names.mixinOf(unit)}${parameters && `(${parameters})`}`, body),
      });
    }
    pending.splice(firstUser < 0 ? actions.length : firstUser, 0, ...declarations);
    const pieces = pending.map((piece) => (typeof piece === 'function' ? piece() : piece));

    // A built-in module whose last use has moved to another file is not needed any more.
    for (const piece of pieces) {
      const written = piece.statement?.load?.written;
      if (written?.rule !== 'use' || !written.url.text.startsWith('sass:') || namespaces.used.has(written.url.text))
        continue;
      if (
        unit.sheet.text.includes(`${written.namespace}.`) &&
        !pieces.some(({ text }) => text.includes(`${written.namespace}.`))
      )
        piece.text = piece.statement!.lead.trimEnd();
    }
    pieces.splice(topOf(pieces), 0, ...namespaces.addedRules(style).map((text) => ({ text, isLoad: true })));
    return joinPieces(pieces, original);
  }
}

/** The comments of an assignment that becomes a setting, as lines. */
function commentsOf({ lead, trail }: Pick<Statement, 'lead' | 'trail'>): string {
  return lead + (trail && `${trail.trim()}\n`);
}

/** Above the first load rule. Without one, below `@charset` and a licence. */
export function topOf(pieces: Piece[]): number {
  const isComment = ({ statement }: Piece): boolean => statement?.kind === 'inert';
  const first = pieces.findIndex((piece) => !isComment(piece) && piece.text !== '');
  if (pieces[first]?.isLoad) return first;
  return (
    pieces.slice(0, first < 0 ? undefined : first).findLastIndex(({ text }) => /^(?:@charset|\/\*!)/m.test(text)) + 1
  );
}
