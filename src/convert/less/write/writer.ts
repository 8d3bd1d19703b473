import { atRule, comment, declaration, rule, variable as assign } from '../../syntax/build.js';
import { read } from '../../syntax/read.js';
import { ConvertError, Source } from '../../syntax/source.js';
import type { AtRule, Node } from '../../syntax/tree.js';
import { textOf } from '../engine.js';
import type * as m from '../model.js';
import type { Portion } from '../plan/cascade.js';
import { isPlain } from '../plan/families.js';
import { filesUnder } from '../plan/imports.js';
import type { Plan } from '../plan/index.js';
import { BOTH, DECLARATIONS, RULES, yieldOf } from '../plan/inventory.js';
import { isRemote } from '../read/find-import.js';
import { isCssImport, type Link } from '../run/imports.js';
import { layoutOf, type Layout } from '../run/frame.js';
import { entryOf, fixedText, holesOf, isConstant, Refusal, statementsOf, valuesOf } from '../tree.js';
import { at, Level, quoted } from './code.js';
import { pieceOf, type Piece } from './context.js';
import { defineBeforeUse, setOff } from './order.js';
import { RuleWriter } from './rules.js';

/** Where the files go, which the writer does not decide. */
export interface Destination {
  helperPrefix: string;
  /** The URL by which one file imports another at the top level. */
  urlOf(link: Link, from: m.LessFile): string;
  /** Takes the pieces of a file that was read for one import, and sets the URL in `node`. Without it they stay in place. */
  addFile?(path: string, pieces: Piece[], node: AtRule, from: m.LessFile): void;
}

/** One level of a file's indentation. */
export function indentOf(source: Source): string {
  return /\{[ \t]*\n+([ \t]+)\S/.exec(source.text)?.[1] ?? '  ';
}

/** Statements and blocks. */
export class Writer extends RuleWriter {
  protected indent = '  ';
  private readonly layouts = new Map<m.Block | m.LessFile, Layout>();
  private readonly promoted = new Set<m.Statement>();
  /** The pieces that mark where a file inside a block begins and ends. */
  private readonly marks = new Map<Piece, { statement: m.Import; path: string } | undefined>();

  constructor(
    plan: Plan,
    private readonly destination: Destination,
  ) {
    super(plan, destination.helperPrefix);
  }

  /** The top-level pieces, in the order of the source. */
  writeFile(file: m.LessFile): Piece[] {
    this.indent = indentOf(file.source);
    return this.piecesFor(
      file.statements.map((statement) => ({ statement })),
      undefined,
    );
  }

  sorted(pieces: Piece[]): Piece[] {
    return defineBeforeUse(pieces, this.familyUses, ({ statement }) => {
      this.plan.program.warn(
        statement as m.Statement,
        'This call has moved up, as its variables are used above it. Check the order of its CSS.',
      );
    });
  }

  protected writeBlock(block: m.Block, only?: number): Node[] {
    if (only === undefined) return this.finish(this.piecesOf(block));
    const wanted = statementsOf(block).filter(
      (statement) => (yieldOf(statement) || (statement.kind === 'comment' ? DECLARATIONS : BOTH)) & only,
    );
    return this.finish(
      this.piecesFor(
        wanted.map((statement) => ({ statement, only })),
        block,
      ),
    );
  }

  protected piecesOf(block: m.Block): Piece[] {
    const statements = isPlain(block) ? block.statements : statementsOf(block);
    return this.piecesFor(this.plan.cascade.orders.get(block) ?? statements.map((statement) => ({ statement })), block);
  }

  protected halves(block: m.Block, declarations: (nodes: Node[]) => Node, rules: (nodes: Node[]) => Node[]): Piece[] {
    const statements = statementsOf(block);
    const portionOf = (statement: m.Statement): number =>
      yieldOf(statement) || (statement.kind === 'comment' ? DECLARATIONS : 0);
    const half = (only: number, wrap: (nodes: Node[]) => Node[]): Piece =>
      this.collect(() => {
        const wanted = statements.filter((statement) => portionOf(statement) & only);
        for (const call of wanted) {
          if (call.kind === 'call' && call.leaves && only === DECLARATIONS)
            this.plan.program.warn(
              call,
              'The variables that this call sets are seen only by the declarations beside it.',
            );
        }
        const nodes = this.finish(
          this.piecesFor(
            wanted.map((statement) => ({ statement, only })),
            block,
          ),
        );
        return nodes.length > 0 ? wrap(nodes) : [];
      });
    const others = this.piecesFor(
      statements.filter((statement) => !portionOf(statement)).map((statement) => ({ statement })),
      block,
    );
    return [...others, half(DECLARATIONS, (nodes) => [declarations(nodes)]), half(RULES, rules)];
  }

  /** Puts a block's pieces in order, and those of imported files into these files. */
  protected finish(pieces: Piece[]): Node[] {
    const open: Piece[][] = [[]];
    for (const piece of this.sorted(pieces)) {
      const mark = this.marks.get(piece);
      if (!this.marks.has(piece)) open[open.length - 1].push(piece);
      else if (!mark) open.push([]);
      else {
        const inner = open.pop() as Piece[];
        for (const name of inner.flatMap(({ uses }) => [...uses])) piece.uses.add(name);
        this.destination.addFile?.(
          mark.path,
          inner,
          piece.nodes.find(({ type }) => type === 'at-rule') as AtRule,
          mark.statement.file,
        );
        open[open.length - 1].push(piece);
      }
    }
    return setOff(this.absorb(open[0]), 0);
  }

  private piecesFor(portions: Portion[], block: m.Block | undefined, pieces: Piece[] = []): Piece[] {
    const flush = block && this.plan.merges.flushes.get(block)?.output.statement;
    const isCalled = block?.owner.kind === 'rule' && this.plan.families.of(block.owner);
    for (const { statement, only } of portions) {
      const link = statement.kind === 'import' && block ? this.plan.imports.get(statement) : undefined;
      if (statement.kind === 'import' && link?.state === 'loaded' && link.file) {
        this.importInBlock(statement, link.file, pieces);
        continue;
      }
      const isSplit = only === undefined && this.plan.cascade.split.has(statement) && yieldOf(statement) === BOTH;
      const own = (isSplit ? [DECLARATIONS, RULES] : [only]).map((portion) =>
        this.pieceFor(statement, undefined, portion),
      );
      const lifted = this.lifted.get(block)?.splice(0) ?? [];
      const last = own.find(({ nodes }) => nodes.length > 0);
      if (lifted.length > 0) this.arrangeLifted(statement, lifted, last);
      pieces.push(...lifted, own[0]);
      if (statement === flush && only !== RULES && !isCalled)
        pieces.push(this.collect(() => this.flush(block as m.Block)));
      pieces.push(...own.slice(1));
    }
    return pieces;
  }

  /** The comments above a rule stay above the mixin that now has its contents. */
  private arrangeLifted(statement: m.Statement, lifted: Piece[], piece: Piece | undefined): void {
    const above = piece?.nodes.splice(0, statement.leading?.length ?? 0) ?? [];
    const [first] = lifted;
    first.nodes = above.length > 0 ? [...above, ...setOff(first.nodes, 0)] : setOff(first.nodes, statement.blankLines);
    for (const other of [...lifted.slice(1), ...(piece ? [piece] : [])])
      if (other.nodes.some(({ type }) => type !== 'variable')) setOff(other.nodes);
  }

  private importInBlock(statement: m.Import, file: m.LessFile, pieces: Piece[]): void {
    const ownsFile = this.destination.addFile !== undefined;
    const isReplaced = (inner: m.Statement): boolean =>
      inner.kind === 'comment' || (inner.kind === 'variable' && !this.isInForce(inner));
    if (file.statements.some(({ kind }) => kind === 'variable') && file.statements.every(isReplaced)) {
      pieces.push(this.pieceFor(statement, () => this.original(statement, '(later definitions replace all of it)')));
      return;
    }
    const [start, end] = [
      pieceOf([]),
      this.pieceFor(statement, () => [...this.pathNote(statement), ...(ownsFile ? [atRule('import', '')] : [])]),
    ];
    if (ownsFile) this.marks.set(start, undefined).set(end, { statement, path: file.path });
    pieces.push(ownsFile ? start : end);
    this.piecesFor(
      file.statements.map((inner) => ({ statement: inner })),
      statement.block,
      pieces,
    );
    if (ownsFile) pieces.push(end);
  }

  protected commentsOf(comments: m.Comment[] | undefined, trailing: boolean): Node[] {
    return (comments ?? []).map((one) => ({
      ...comment(one.text[1] === '*' ? one.text.replaceAll('#{', '#{"#"}{') : one.text),
      blankLines: one.blankLines,
      margin: one.margin,
      trailing: trailing || Boolean(one.onHead),
    }));
  }

  /** A statement with its comments. What cannot be translated stays as a comment. */
  protected pieceFor(statement: m.Statement, write?: () => Node[], only?: number): Piece {
    const outer = { statement: this.statement, remarks: this.remarks };
    const remarks = new Set<string>();
    Object.assign(this, { statement, remarks });
    const piece = this.collect((own) => {
      let nodes: Node[];
      let original: string[] = [];
      try {
        if (statement.refusal) throw new Refusal(statement.refusal);
        nodes = write ? write() : this.hidden(statement, () => this.write(statement, only));
        Object.assign(own, { statement, emits: yieldOf(statement) !== 0 || own.emits });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        Object.assign(this, { statement, remarks });
        this.warn(error.message);
        nodes = this.standIn(statement);
      }
      if (remarks.size > 0) {
        const lines = statement.file.source.text.slice(statement.start, statement.end).split('\n');
        const shown = nodes.some((node) => 'children' in node && node.children) ? lines.slice(0, 1) : lines;
        original = [
          ...[...remarks].map((remark) => `TODO: ${remark}`),
          ...shown.map((line) => (line.startsWith(statement.margin) ? line.slice(statement.margin.length) : line)),
        ];
      }
      return this.decorate(statement, [...original.map((line) => comment(`// ${line}`.trimEnd())), ...nodes], only);
    });
    Object.assign(this, outer);
    return this.liftIfForeign(statement, piece);
  }

  private decorate(statement: m.Statement, nodes: Node[], only: number | undefined): Node[] {
    const place = (node: Node): void => {
      Object.assign(node, { start: statement.start, end: statement.end, margin: statement.margin });
      for (const child of ('children' in node && node.children) || [])
        if (child.end === 0 && child.type !== 'comment') place(child);
    };
    for (const node of nodes) if (node.end === 0) place(node);
    const family = statement.kind === 'mixin' ? this.plan.families.of(statement) : undefined;
    const isBranch = family !== undefined && family.members[0] !== statement;
    const hasComments = !(only === RULES && yieldOf(statement) === BOTH);
    if (statement.kind !== 'comment') setOff(nodes, hasComments ? statement.blankLines : 0);
    if (!hasComments) return nodes;
    return [
      ...(isBranch ? [] : this.commentsOf(statement.leading, false)),
      ...nodes,
      ...this.commentsOf(statement.trailing, nodes.length > 0),
    ];
  }

  /** A mixin or a variable that Sass needs further out goes there. */
  private liftIfForeign(statement: m.Statement, piece: Piece): Piece {
    const family = statement.kind === 'mixin' ? this.plan.families.of(statement) : undefined;
    const isPromoted = statement.kind === 'variable' && statement.variable.promoted;
    if (!isPromoted && (!family || family.host === statement.block)) return piece;
    if (!this.promoted.has(statement)) this.lift(family?.host, piece);
    this.promoted.add(statement);
    return pieceOf([]);
  }

  /** What keeps the rest of the file compiling where a definition is left out. */
  private standIn(statement: m.Statement): Node[] {
    const family =
      statement.kind === 'mixin' || statement.kind === 'rule' ? this.plan.families.of(statement) : undefined;
    if (family && statement.kind === 'rule') this.writeFamily(family);
    if (statement.kind === 'variable' && !statement.refusal) return this.define(statement, 'null');
    if (statement.kind !== 'mixin' || family?.members[0] !== statement) return [];
    this.piece.defines.push(family);
    const body = [
      atRule('if', this.apply('meta.keywords', '$arguments').text, []),
      atRule('if', 'false', [atRule('content', '')]),
    ];
    return [atRule('mixin', `${family.name}($arguments...)`, body)];
  }

  /** A file inside a block has its own translation, from which a reference import just leaves the CSS out. */
  private hidden(statement: m.Statement, write: () => Node[]): Node[] {
    const { importedBy, guards } = statement.file;
    if (!importedBy || !guards || statement.block !== importedBy.block || yieldOf(statement) === 0) return write();
    const nodes = write();
    return this.plan.extends.revealed.has(statement) ? [rule('%less-hidden', nodes)] : [];
  }

  private write(statement: m.Statement, only: number | undefined): Node[] {
    switch (statement.kind) {
      case 'comment':
        return this.commentsOf([statement], false);
      case 'variable':
        return this.variableStatement(statement);
      case 'declaration':
        return this.declaration(statement);
      case 'rule':
        return this.rule(statement, only);
      case 'mixin': {
        const family = this.plan.families.of(statement);
        if (!family || this.isWritten(family)) return [];
        return family.isPlaceholder
          ? [
              comment(`// @mixin ${family.name} {} is defined by the files that have something to add`),
              ...this.writeBlock(statement.body),
            ]
          : this.familyNodes(family);
      }
      case 'call':
        return this.call(statement, only);
      case 'invocation':
        return [this.invoke(statement.ruleset, statement, only)];
      case 'each':
        return [this.loop(statement, only)];
      case 'extend':
        return this.extend(statement.extends);
      case 'import':
        return this.import(statement);
      case 'at-rule':
        return this.atRule(statement);
      case 'effect':
        return this.effect(statement);
    }
  }

  /** Whether no later definition in its block, or at the top of its file, takes its place. */
  private isInForce(statement: m.VariableStatement): boolean {
    const scope = statement.block ?? statement.file;
    const { variables } = entryOf(this.layouts, scope, () => layoutOf(statementsOf(scope)));
    return variables.get(statement.variable.name) === statement;
  }

  private variableStatement(statement: m.VariableStatement): Node[] {
    const { variable, value } = statement;
    const family = this.familyIn(variable);
    if (family && !family.members[0].read) return this.isWritten(family) ? [] : this.familyNodes(family);
    const text =
      this.value(this.dividedValue(statement) ?? value).text +
      (statement.important && !variable.embedded ? ' !important' : '');
    if (this.isInForce(statement)) return this.define(statement, text);
    this.piece.uses.clear();
    this.piece.needs.clear();
    const lines = `${this.plan.names.of(variable)}: ${text}; (a later definition replaces it)`.split('\n');
    return lines.map((line) => comment(`// ${line}`));
  }

  private define({ variable }: m.VariableStatement, text: string): Node[] {
    const node = assign(this.plan.names.of(variable), text);
    this.piece.defines.push(variable);
    this.piece.assignments = new Map([[variable, node]]);
    return [node];
  }

  private declaration(statement: m.Declaration): Node[] {
    const name = this.interpolated(statement.name);
    if (
      holesOf(statement.name)
        .flatMap(valuesOf)
        .some((value) => /[(),]/.test(textOf(value)) && !textOf(value).includes(':'))
    ) {
      this.warn('This is not the name of a property, and Sass spells the values in it in its own way.');
    }
    const isCustom = name.startsWith('--');
    const { joined, gathered } = this.plan.merges;
    const members = (!gathered.has(statement) && joined.get(statement)) || [statement];
    if (members[0] !== statement) return [];
    const isImportant = members.some(
      ({ important, importantFrom }) => important || [...(importantFrom ?? [])].some(({ embedded }) => embedded),
    );
    const hasImportant =
      statement.importantFrom !== undefined ||
      (statement.value.kind === 'template' && /!\s*important$/.test(fixedText(statement.value.parts.slice(-1)) ?? ''));
    let important = isImportant ? '!important' : hasImportant ? undefined : this.important;
    // Less does not see the `!important` of a value that it has not parsed, and adds a second.
    const isUnparsed = statement.value.kind === 'literal' && statement.value.value.type === 'Anonymous';
    if (isUnparsed && statement.important && this.important) important += ` ${this.important}`;
    if (gathered.has(statement)) {
      const options = [
        ...(statement.merge === ' ' ? ['$separator: space'] : []),
        ...(important ? [`$important: ${important}`] : []),
      ];
      return [
        atRule(
          'include',
          this.apply('merge', `"${name}"`, at(Level.Space, this.value(statement.value)), ...options).text,
        ),
      ];
    }
    const texts = members.map(({ value, merge }, i) => {
      const isEmptyAtTimes = valuesOf(value).some(
        ({ type, value: items }) => type === 'Expression' && items.length === 0,
      );
      const text = isCustom ? this.text(value) : isEmptyAtTimes ? this.hole(value, false) : this.printed(value).text;
      return (i === 0 ? '' : merge === ',' ? ', ' : ' ') + text;
    });
    const suffix = !important ? '' : isCustom && important[0] === '$' ? ` #{${important}}` : ` ${important}`;
    const node = declaration(name, texts.join('') + suffix);
    if (statement.hanging !== undefined && !isCustom) node.hanging = statement.hanging;
    return [node];
  }

  private loop({ list, callback }: m.Each, only: number | undefined): Node {
    const variables = callback.parameters.map(({ variable }) => variable);
    const [value, key, index] = variables.map((variable) => this.plan.names.of(variable));
    const kinds = new Set(valuesOf(list).map(({ type }) => type === 'Rules'));
    let items = this.value(list);
    let names = [value ?? this.plan.names.invent('item')];
    if (variables[2]?.isRead || kinds.size > 1 || (variables[1]?.isRead && !kinds.has(true))) {
      [names, items] = [
        [value, key ?? this.plan.names.invent('key'), ...(variables[2]?.isRead ? [index] : [])],
        this.apply('entries', items),
      ];
      if (callback.overVariables) this.loopKeys.set(variables[1], '@');
    } else if (kinds.has(true)) {
      names.unshift(key ?? this.plan.names.invent('key'));
      this.loopKeys.set(variables[1], callback.overVariables ? '@' : '');
    }
    return atRule('each', `${names.join(', ')} in ${items.text}`, this.writeBlock(callback.body, only));
  }

  /** `e("…");` puts its text into the CSS. */
  private effect({ value }: m.Effect): Node[] {
    const texts = new Set(valuesOf(value).map(textOf));
    if (texts.size !== 1) throw new Refusal('Sass cannot put the result of a function in the place of a statement.');
    if (!isConstant(value))
      this.warn('Sass cannot put the result of a function in the place of a statement, so it is written down.');
    return this.css(new Source([...texts][0]));
  }

  private css(source: Source | undefined): Node[] {
    try {
      return source ? read(source, 'css').children : [];
    } catch (error) {
      if (error instanceof ConvertError)
        throw new Refusal(`Sass cannot read the CSS that this inserts: ${error.reason}`);
      throw error;
    }
  }

  private original({ file, start, end }: m.Import, note: string): Node[] {
    return [comment(`// ${file.source.text.slice(start, end).replace(/\s*\n\s*/g, ' ')} ${note}`)];
  }

  private pathNote(statement: m.Import): Node[] {
    return statement.fixedPath === undefined
      ? this.original(statement, '(Sass cannot compute the name of an import)')
      : [];
  }

  private import(statement: m.Import): Node[] {
    const link = this.plan.imports.get(statement) ?? { state: 'missing' };
    const { options, path, modifiers, block, file } = statement;
    if (options.isPlugin)
      throw new Refusal(
        'Sass has no @plugin. The values of its functions are written down; whatever else it does is lost.',
      );
    if (options.reference && (link.state === 'css' || link.state === 'inline'))
      return this.original(statement, '(adds nothing)');
    const urls =
      link.url === undefined
        ? valuesOf(path).map((value) => textOf(value.type === 'Url' ? value.value : value))
        : [link.url];
    const isForBrowser =
      link.state === 'missing' &&
      urls.length > 0 &&
      urls.every((url) => isCssImport(statement, url) || (isRemote(url) && !/\.less$/.test(url)));
    if (isForBrowser && !urls.every((url) => isCssImport(statement, url)))
      this.warn('Less would fetch this URL as it compiles. Now the browser does.');
    switch (isForBrowser ? 'css' : link.state) {
      case 'css': {
        const { text } = this.value(path);
        const isCss =
          path.kind === 'url' ||
          (statement.fixedPath !== undefined && (modifiers || /\.css$|^(?:https?:)?\/\//.test(statement.fixedPath)));
        this.piece.emits = true;
        return [atRule('import', (isCss ? text : `url(${text})`) + (modifiers ? ` ${this.query(modifiers)}` : ''))];
      }
      case 'inline': {
        const nodes = this.css(this.plan.program.sourceOf(link.path as string));
        this.piece.emits = true;
        if (!this.destination.addFile || !isPlain(block) || file.guards) return nodes;
        const node = atRule('import', '');
        this.destination.addFile(link.path as string, [pieceOf(nodes)], node, file);
        return [node];
      }
      case 'repeated':
        return this.original(statement, '(another import loads it)');
      case 'absent':
        return this.original(statement, link.file ? '(each entry loads its own)' : '(there is no such file)');
      case 'missing': {
        const problem = link.url === undefined ? 'The name of the import is not known.' : `Cannot find "${link.url}".`;
        if (link.url === undefined || !isPlain(block) || isRemote(link.url))
          throw new Refusal(`${problem} What it holds is left out.`);
        this.warn(`${problem} Its variables and mixins are not known; name its folder with --include-path.`);
        return [atRule('import', quoted(link.url.replace(/\.less$/, '')))];
      }
      default: {
        const node = atRule('import', quoted(this.destination.urlOf(link, file)));
        this.piece.loads = link.file;
        const hides =
          options.reference &&
          link.file &&
          [...filesUnder(link.file, this.plan.imports)].some(({ guards }) => guards?.has('reference'));
        if (!hides) return [...this.pathNote(statement), node];
        const flag = this.plan.names.invent('by-reference');
        if (!this.plan.byReference.has(file)) return [assign(flag, 'true'), node, assign(flag, 'false')];
        const outer = this.plan.names.invent(statement, 'was-by-reference');
        return [assign(flag, 'false !default'), assign(outer, flag), assign(flag, 'true'), node, assign(flag, outer)];
      }
    }
  }
}
