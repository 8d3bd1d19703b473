/** The copy of a package holds only the definitions that the project uses, in as few files as its imports allow. */
import path from 'node:path';
import { installedFolderOf } from '../../support/packages.js';
import { append } from '../../support/remember.js';
import { keywordOf } from '../../syntax/at-rules.js';
import { comment } from '../../syntax/build.js';
import type { ConvertWarning } from '../../syntax/diagnostics.js';
import { normalize } from '../../syntax/sass-functions.js';
import { calleeOf } from '../../syntax/slots.js';
import { walk, type AtRule, type Node } from '../../syntax/tree.js';
import type { LessFile, Placed, Statement } from './model.js';
import { filesByReference } from './plan/css.js';
import { isCharset } from './plan/imports.js';
import type { Plan } from './plan/index.js';
import { filesLoadedBy } from './run/entries.js';
import { calleesOf } from './tree.js';
import { quoted } from './write/code.js';
import { pieceOf, type Piece } from './write/context.js';
import { spaceAbove } from './write/order.js';
import type { FilePieces } from './write/prelude.js';

const NAME = /\$?[\w\u0080-\uffff-]+/g;
const NOTICE = /^\/\*!|licen[cs]e|copyright|©/i;

export class PackageTrimmer {
  readonly #dropped = new Map<string | undefined, Statement[]>();

  /** `fixed` has the paths of the files that stay whole and where they are. */
  constructor(
    readonly plan: Plan,
    readonly filePieces: FilePieces,
    readonly fixed: ReadonlySet<string>,
  ) {}

  /** Leaves out the CSS of the files that every entry imports by reference. It comes before their CSS gets a guard. */
  dropHiddenCss(): void {
    const { plan, filePieces } = this;
    const shown = new Set(
      plan.runs.flatMap((run) => {
        const hidden = filesByReference(run);
        return [...filesLoadedBy(run)].filter((file) => !hidden.has(file));
      }),
    );
    for (const file of this.#files()) {
      const { guards } = plan.facts.of(file);
      if (shown.has(file) || !guards?.has('reference')) continue;
      const isCss = ({ emits, statement }: Piece): boolean => Boolean(emits) && !isCharset(statement);
      this.#drop(file, (piece) => isCss(piece) && !plan.extends.revealed.has(piece.statement as Statement));
      if (!filePieces.get(file)!.some(isCss)) guards.delete('reference');
    }
  }

  /** `others` are the pieces that are in no file of `filePieces`. `urlOf` gives the URL by which one file loads another. */
  trim(others: Piece[], urlOf: (file: LessFile, from: LessFile) => string): void {
    if (this.#files().length === 0) return;
    this.#dropUnused(others);
    this.#dropEmptyFiles(others);
    this.#merge(others, urlOf);
  }

  /** Without those about statements that were left out. */
  remaining(warnings: ConvertWarning[]): ConvertWarning[] {
    if (this.#dropped.size === 0) return warnings;
    // A mixin can be made from several statements, or from a rule that was left out itself.
    const names = [...this.filePieces.values()].flat().flatMap(({ defines }) => defines);
    const kept = names.flatMap((name) => (name.kind === 'family' ? name.members : []));
    return warnings.filter(({ file, line, column, code }) => {
      const covers = ({ file: { source }, start, end }: Placed): boolean =>
        source.file === file && start <= source.offsetOf(line, column) && source.offsetOf(line, column) < end;
      // It is given once for a function, which other statements may call too.
      return code === 'less/recorded-function' || !this.#dropped.get(file)?.some(covers) || kept.some(covers);
    });
  }

  #files(): LessFile[] {
    return [...this.filePieces.keys()].filter((file) => packageOf(file) && !this.fixed.has(file.path));
  }

  #drop(file: LessFile, isUnwanted: (piece: Piece) => boolean): void {
    const pieces = this.filePieces.get(file)!;
    const unwanted = new Set(pieces.filter(isUnwanted));
    for (const { statement } of unwanted) if (statement) append(this.#dropped, statement.file.source.file, statement);
    const kept = pieces.filter((piece) => !unwanted.has(piece));
    this.filePieces.set(file, kept);
  }

  /** It goes by the names in the Sass, so it also sees those that the conversion made up. */
  #dropUnused(others: Piece[]): void {
    const definers = new Map<string, Piece[]>();
    const unused = new Set<Piece>();
    for (const piece of this.#files().flatMap((file) => this.filePieces.get(file)!)) {
      const names = this.#isIdleCall(piece) ? [] : namesDefinedBy(piece);
      if (names) unused.add(piece);
      for (const name of names ?? []) append(definers, name, piece);
    }
    const used = [...others, ...[...this.filePieces.values()].flat()].filter((piece) => !unused.has(piece));
    // The loop also visits what it adds.
    for (const piece of used) {
      for (const name of namesIn(piece.nodes))
        used.push(...(definers.get(name) ?? []).filter((definer) => unused.delete(definer)));
    }
    for (const file of this.#files()) this.#drop(file, (piece) => unused.has(piece));
  }

  /** A call of a mixin that only sets variables which nothing reads. Packages run their JavaScript that way. */
  #isIdleCall({ statement, nodes }: Piece): boolean {
    if (statement?.kind !== 'call' || nodes.some((node) => node.type === 'variable')) return false;
    const callees = calleesOf(this.plan.facts, statement);
    const isIdle = (inner: Statement): boolean =>
      inner.kind === 'comment' || (inner.kind === 'variable' && !this.plan.facts.of(inner.variable).isRead);
    return callees.length > 0 && callees.every(({ body }) => body.statements.every(isIdle));
  }

  #dropEmptyFiles(others: Piece[]): void {
    const { filePieces } = this;
    const isEmpty = (file: LessFile): boolean =>
      filePieces.get(file)!.length === 0 && !others.some(({ loads }) => loads === file);
    for (let empty; (empty = new Set<LessFile | undefined>(this.#files().filter(isEmpty))).size > 0;) {
      for (const file of empty) filePieces.delete(file!);
      // What stands with an import, such as a comment or a flag, stays.
      const withoutImport = (piece: Piece): Piece[] => {
        if (!empty.has(piece.loads)) return [piece];
        const nodes = piece.nodes.filter((node) => !isImport(node));
        return nodes.every(({ type }) => type === 'comment') && isFromPackage(piece)
          ? []
          : [{ ...piece, nodes, loads: undefined }];
      };
      for (const [file, pieces] of filePieces) filePieces.set(file, pieces.flatMap(withoutImport));
    }
  }

  /** A file that only one other of its package imports takes the place of that import. */
  #merge(others: Piece[], urlOf: (file: LessFile, from: LessFile) => string): void {
    const { filePieces } = this;
    const importers = new Map<LessFile | undefined, (LessFile | undefined)[]>();
    for (const [file, pieces] of filePieces) for (const { loads } of pieces) append(importers, loads, file);
    for (const { loads } of others) append(importers, loads, undefined);
    const files = new Set(this.#files());
    const merged = new Set(
      [...files].filter((file) => {
        const [importer, ...more] = importers.get(file) ?? [];
        return more.length === 0 && importer && files.has(importer) && packageOf(importer) === packageOf(file);
      }),
    );
    const expand = (piece: Piece, host: LessFile): Piece[] => {
      const { loads, nodes } = piece;
      const at = nodes.findIndex(isImport);
      if (!loads || at < 0) return [piece];
      if (!merged.has(loads)) {
        (nodes[at] as AtRule).params.text = quoted(urlOf(loads, host));
        return [piece];
      }
      const inner = filePieces.get(loads)!.filter(({ statement }) => !isCharset(statement));
      const origin = path.relative(packageOf(loads)!, loads.path).replaceAll(path.sep, '/');
      const heading = inner[0]?.loads ? [] : spaceAbove([comment(`// From ${origin}`)]);
      const before = { ...pieceOf([...nodes.slice(0, at), ...heading]), needs: piece.needs };
      return [before, ...inner.flatMap((one) => expand(one, host)), pieceOf(nodes.slice(at + 1))];
    };
    for (const host of [...files].filter((file) => !merged.has(file))) {
      const pieces = filePieces.get(host)!.flatMap((piece) => expand(piece, host));
      filePieces.set(host, pieces);
    }
    for (const file of merged) filePieces.delete(file);
  }
}

function packageOf(file: LessFile): string | undefined {
  return installedFolderOf(path.dirname(file.path));
}

function isFromPackage({ statement }: Piece): boolean {
  return !statement || packageOf(statement.file) !== undefined;
}

function isImport(node: Node): boolean {
  return node.type === 'at-rule' && node.name === 'import';
}

/** Nothing for a piece that does more than define names, or that has to stay as a notice. */
function namesDefinedBy({ nodes, emits, loads, statement }: Piece): string[] | undefined {
  if (isCharset(statement)) return [];
  if (emits || loads) return undefined;
  const names: string[] = [];
  for (const node of nodes) {
    if (node.type === 'variable') names.push(node.name.text);
    else if (node.type === 'at-rule' && /^(?:mixin|function)$/.test(keywordOf(node))) names.push(calleeOf(node.params));
    else if (node.type !== 'comment' || NOTICE.test(node.text)) return undefined;
  }
  // A statement that could not be translated is a comment, and may have written CSS.
  const isLeftOut = names.length === 0 && statement && !/^(?:comment|import|variable|mixin)$/.test(statement.kind);
  const isPlain = names.every((name) => name.match(NAME)?.[0] === name);
  return isPlain && !(isLeftOut && nodes.length > 0) ? names.map(normalize) : undefined;
}

/** Every word of the statements, with `$` for a variable. */
function namesIn(nodes: Node[]): Set<string> {
  const names = new Set<string>();
  walk(nodes, (node) => {
    if (isImport(node) && !(node as AtRule).params.text.includes('$')) return;
    const texts = Object.values(node).map((part: unknown) => (part as { text?: string } | undefined)?.text ?? '');
    for (const name of texts.join(' ').match(NAME) ?? []) {
      // In `$a -b()` and `$a - $b`, a minus may stick to a name.
      for (const spelling of [name, name.replace(/^-+|-+$/g, '')]) names.add(normalize(spelling));
    }
  });
  return names;
}
