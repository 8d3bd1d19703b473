import { numbered } from '../../../support/numbered.js';
import { variable as assign, atRule, comment } from '../../../syntax/build.js';
import type { Node } from '../../../syntax/tree.js';
import type * as m from '../model.js';
import { filesUnder, isCharset } from '../plan/imports.js';
import type { Plan } from '../plan/index.js';
import { labelOf } from '../plan/names.js';
import { withOpening } from './assemble.js';
import { all, atom, comparison, not, quoted, type Code } from './code.js';
import { pieceOf, type Context, type Piece } from './context.js';
import { spaceAbove } from './order.js';

// The flags that keep a file's CSS out where Less leaves it out. plan/import-once.ts explains them.

function flagOf({ names }: Plan, path: string): string {
  return names.invent(`loaded ${path}`, `${labelOf(path)}-loaded`);
}

/** Whether only its own file reserves the import, and nothing imports that file. Then `true` and `false` will do. */
function isLocal({ once }: Plan, statement: m.Import): boolean {
  const { block, file } = statement;
  return !block && !once.imported.has(file) && (once.reservers.get(statement) ?? []).every((one) => one === file);
}

/** Where files run once, any top-level import may be the one that runs the file, so none has to release it. */
function isOpen({ once }: Plan, { block }: m.Import): boolean {
  return once.runsOnce && !block;
}

/** The value by which a flag says that its file is reserved for this import. */
function tokenOf({ once, imports }: Plan, statement: m.Import): string {
  const taken = new Set<string>();
  for (const rival of once.reservers.keys()) {
    if (imports.get(rival)?.path !== imports.get(statement)?.path) continue;
    const token = numbered(labelOf(rival.file.path), (name) => taken.has(name));
    if (rival === statement) return quoted(token);
    taken.add(token);
  }
  return 'true';
}

/** What stands before a top-level import, so that the file writes its CSS there. */
export function releaseFor({ plan, facts }: Context, statement: m.Import, target: m.LessFile): Node[] {
  if (statement.options.multiple) {
    const guarded = [...filesUnder(target, plan.imports)].filter((file) => facts.of(file).guards?.has('once'));
    return guarded.map(({ path }) => assign(flagOf(plan, path), 'false'));
  }
  const reservers = plan.once.reservers.get(statement);
  if (!reservers || isOpen(plan, statement)) return [];
  const { file } = statement;
  const flag = flagOf(plan, target.path);
  if (isLocal(plan, statement)) return [assign(flag, 'false')];
  const isHeld = plan.once.reserved.has(file.path) && facts.of(file).guards?.has('once');
  const condition = `${flag} == ${tokenOf(plan, statement)}${isHeld ? ` and not ${flagOf(plan, file.path)}` : ''}`;
  const declaration = reservers.includes(file) ? [] : [assign(flag, 'false !default')];
  return [...declaration, atRule('if', condition, [assign(flag, 'false')])];
}

/** What must hold for a statement in a block to give CSS, besides what the `@if` rules around the block say. */
export function conditionOf(ctx: Context, { file, block }: m.Statement): Code {
  const { plan, facts } = ctx;
  const conditions: Code[] = [];
  for (let at = block; at && facts.of(at.owner).passesConditionOn; at = at.parent) {
    const { owner } = at;
    if (at === owner.body && owner.kind === 'rule' && owner.guard) conditions.unshift(ctx.value(owner.guard));
    if (!at.parent && facts.of(owner.file).guards) conditions.unshift(not(atom(flagOf(plan, owner.file.path))));
  }
  for (let at = file; at.importedBy && at.importedBy.block === block; at = at.importedBy.file) {
    if (plan.once.optional.has(at.importedBy))
      conditions.push(comparison(atom(flagOf(plan, at.path)), '==', atom(tokenOf(plan, at.importedBy))));
  }
  return all(conditions);
}

export function withReservations({ plan }: Context, file: m.LessFile, pieces: Piece[]): Piece[] {
  const valueFor = (statement: m.Import): string => {
    if (isOpen(plan, statement)) return 'false !default';
    return isLocal(plan, statement) ? 'true' : `${tokenOf(plan, statement)} !default`;
  };
  const nodes = [...(plan.once.reservations.get(file) ?? [])].map(([path, statement]) =>
    assign(flagOf(plan, path), valueFor(statement)),
  );
  const note = comment('// These files are imported more than once, and wait for the import at which Less wrote them.');
  return nodes.length > 0 ? withOpening(pieces, [pieceOf([note, ...nodes])]) : pieces;
}

/** Puts a file's CSS under `@if`, where Less leaves it out for an import by reference or for a second import. */
export function withCssGuards({ plan, facts, destination }: Context, file: m.LessFile, pieces: Piece[]): Piece[] {
  const { guards } = facts.of(file);
  if (!guards) return pieces;
  const hidden = guards.has('reference') ? plan.names.invent('by-reference') : undefined;
  const loaded = guards.has('once') ? flagOf(plan, file.path) : undefined;
  const flags = [hidden, loaded].filter((flag) => flag !== undefined);
  let open: Node[] | undefined;
  const unless = (set: string[], nodes: Node[]): Node[] =>
    spaceAbove([atRule('if', set.map((flag) => `not ${flag}`).join(' and '), nodes)]);
  const result = pieces.map((piece): Piece => {
    const isComment = piece.nodes.every(({ type }) => type === 'comment');
    const staysOutside = !piece.emits || isCharset(piece.statement) || facts.of(piece.statement).passesConditionOn;
    if (isComment ? !open : staysOutside) {
      open = undefined;
      return piece;
    }
    if (plan.extends.revealed.has(piece.statement as m.Statement)) {
      open = undefined;
      const include = [atRule('include', `${destination.helperPrefix}hide(${hidden})`, spaceAbove(piece.nodes, 0))];
      const nodes = loaded ? unless([loaded], include) : spaceAbove(include);
      return { ...piece, nodes, needs: piece.needs.add('hide') };
    }
    if (!open) return { ...piece, nodes: unless(flags, (open = spaceAbove([...piece.nodes], 0))) };
    open.push(...piece.nodes);
    return { ...piece, nodes: [] };
  });
  const reasons = [
    hidden && 'where it is imported only for its variables and mixins',
    loaded && 'the second time that it is imported',
  ];
  const note = comment(`// This file writes no CSS ${reasons.filter(Boolean).join(', or ')}.`);
  // A reservation outlasts the imports that it is not for.
  const mayBeReserved = [...plan.once.reservers.keys()].some(
    (statement) => plan.imports.get(statement)?.path === file.path && !isLocal(plan, statement),
  );
  const closing = loaded ? [pieceOf(spaceAbove([assign(loaded, mayBeReserved ? `${loaded} or true` : 'true')]))] : [];
  const opening = pieceOf([note, ...flags.map((flag) => assign(flag, 'false !default'))]);
  return withOpening([...result, ...closing], [opening]);
}
