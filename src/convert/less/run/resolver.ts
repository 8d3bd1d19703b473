import path from 'node:path';
import { cssOf, make, type LessNode } from '../engine.js';
import type * as m from '../model.js';
import type { Program } from '../program.js';
import { parsedValue } from '../read/statements.js';
import { fixedText, holesOf, namesIn, Refusal, targetsOf, unseen, variableIn } from '../tree.js';
import { allKnown, Evaluator, Failure, referenceTo } from './evaluator.js';
import type { Binding, Frame, Output, RulesValue } from './frame.js';
import type { Arithmetic } from './math.js';
import { Scripts } from './scripts.js';

/** What all runs of a project gather. */
export interface Trace {
  /** The reads of local variables from another block, where Sass may need to be handed them. */
  reads: { reference: m.Reference; frame: Frame; binding: Binding }[];
  /** For each block that has not run, a way to try it out. */
  untried: Map<m.Block, () => void>;
  /** The calls that found their definitions in a block, which may be a caller's. */
  localCalls: { call: m.Call; frame: Frame; home: Frame; targets: m.Target[] }[];
  /** The top level of another file of the project that defines a mixin, for a file whose importer is not there. */
  library(name: string, near: m.LessFile): Frame | undefined;
  /** The runs of those trials. */
  tried: Frame[];
  /** What was seen so far misses a value that has since been written out, so the entries must run again. */
  isStale: boolean;
}

/** A variable or property of a ruleset that is used as a map. */
export interface Member {
  name: string;
  isVariable: boolean;
  value: () => m.Value;
}

const SETTLED = new Set(['Dimension', 'Color', 'Quoted', 'Keyword', 'Rules']);

/** Finds what variables, properties and lookups stand for. */
export abstract class Resolver extends Evaluator {
  /** Code is running that Less itself would not run, so nothing that goes wrong in it is an error. */
  protected isTrial = false;
  /** The `!important` variables that the current declaration has read. */
  protected importants: m.Variable[] = [];
  /** The inputs of the variable that is being worked out. */
  private inputs: Map<string, Binding> | undefined;
  private readonly expanding = new Set<object>();
  private scripts: Scripts | undefined;

  constructor(
    program: Program,
    protected readonly trace: Trace,
    protected readonly entry: m.LessFile,
  ) {
    super(program, path.dirname(entry.path));
  }

  protected abstract missing(name: string): void;
  protected abstract runCall(call: m.Call, frame: Frame, toRead: boolean): Frame[] | undefined;
  protected abstract runRuleset(value: RulesValue, caller: Frame, site: m.Invocation | undefined): Frame[];

  protected trial<T>(work: () => T): T {
    const { isTrial } = this;
    this.isTrial = true;
    try {
      return work();
    } finally {
      this.isTrial = isTrial;
    }
  }

  protected override tryOut(expression: m.Expression, frame: Frame, math: Arithmetic): m.Value {
    return this.trial(() => super.tryOut(expression, frame, math));
  }

  protected override resolve(node: m.Expression, frame: Frame, math: Arithmetic): m.Value {
    switch (node.kind) {
      case 'variable':
        return this.variable(node, frame, math);
      case 'property':
        return this.property(node, frame, math);
      case 'indirect': {
        const name = this.evaluate(node.name, frame, math);
        if (!name || (this.isTrial && !frame.lookUp(String(name.value)))) return undefined;
        return this.evaluate(referenceTo(node, String(name.value)), frame, math);
      }
      case 'lookup':
        return node.keys.reduce((map, key) => this.member(map, key, frame), this.evaluate(node.target, frame, math));
      case 'mixin': {
        const frames = this.runCall(node.call, frame, true);
        return frames && { type: 'Rules', frames, call: node.call };
      }
      case 'ruleset': {
        const value: RulesValue = {
          type: 'Rules',
          ruleset: { definition: node.definition, frame: homeOf(node.definition, frame) },
        };
        const { body } = node.definition;
        if (!body.visited)
          this.trace.untried.set(body, () => this.trial(() => this.runRuleset(value, frame, undefined)));
        return value;
      }
      default:
        return this.script(node as m.Script, frame, math);
    }
  }

  /** The value of a variable where it is defined. */
  protected valueIn(binding: Binding): m.Value {
    const { statement, left } = binding;
    if (left) return this.valueIn(left.from);
    if (!statement || binding.state === 'done') return binding.value;
    if (statement.refusal) throw new Refusal(`It needs @${binding.variable.name}, which could not be translated.`);
    if (binding.state === 'busy') throw new Failure(`@${binding.variable.name} is defined in terms of itself`);
    const outer = this.inputs;
    binding.state = 'busy';
    this.inputs = binding.inputs = new Map();
    try {
      binding.value = this.evaluate(statement.value, binding.frame, this.plain);
      binding.state = 'done';
      return binding.value;
    } catch (error) {
      binding.state = 'new';
      if (error instanceof Failure) error.place ??= statement;
      throw error;
    } finally {
      this.inputs = outer;
    }
  }

  private variable(node: m.Reference, frame: Frame, math: Arithmetic): m.Value {
    const binding = frame.lookUp(node.name);
    if (!binding) {
      this.missing(`@${node.name}`);
      if (!node.reads) node.reads = new Set([variableIn(this.program.globals, node.name, undefined)]);
      return undefined;
    }
    const value = this.valueIn(binding);
    this.inputs?.set(node.name, binding);
    const { statement } = binding;
    if (statement && !this.isTrial) statement.isUnparsed = false;
    if (statement?.important) this.importants.push(binding.variable);
    if (binding.left?.isImportant) this.importants.push(ALWAYS_IMPORTANT);
    // Less works a definition out again at each use, with the variables and the parentheses that are there.
    let differs = false;
    for (const [name, input] of binding.inputs ?? []) {
      differs ||= frame !== binding.frame && !this.standsFor(frame.lookUp(name), input, binding);
      this.inputs?.set(name, input);
      if (input.statement?.important) this.importants.push(input.variable);
      if (input.left?.isImportant) this.importants.push(ALWAYS_IMPORTANT);
    }
    const divided = value && math.inParens && !SETTLED.has(value.type) ? this.divided(value, math) : undefined;
    if (differs && this.isTrial && node.values && !node.expansion) return undefined;
    if (statement && (differs || divided || node.expansion)) {
      return this.expand(node, statement, () => statement.value, frame, math, !differs);
    }
    if (node.expansion) throw new Refusal(`@${node.name} is worked out in a different way each time that this runs.`);
    if (divided) node.divides = true;
    this.noteRead(node, frame, binding);
    return divided ?? (value?.ruleset ? this.closedHere(value as RulesValue, binding, frame) : value);
  }

  /** A ruleset that Less first looked up before it got to its definition remembers the scope of each use instead. */
  private closedHere(value: RulesValue, { statement, isFixed, frame: home }: Binding, frame: Frame): RulesValue {
    const { definition } = value.ruleset as NonNullable<RulesValue['ruleset']>;
    if (statement?.value.kind !== 'ruleset' || isFixed) return value;
    const names = namesIn(definition);
    let isShadowed = false;
    for (let link: Frame['chain'] | undefined = frame.chain; link && link.frame !== home; link = link.next) {
      const own = [...link.frame.layout.variables.keys(), ...(link.frame.bindings?.keys() ?? [])];
      isShadowed ||= own.some((name) => names.has(name) && frame.lookUp(name) !== home.lookUp(name));
    }
    if (!isShadowed) return value;
    return { type: 'Rules', ruleset: { definition, frame }, hasMoved: true };
  }

  /** Whether the variable that a name means at a use gives `user` what `input` gave it where it is defined. */
  private standsFor(found: Binding | undefined, input: Binding, user: Binding): boolean {
    if (found === input) return true;
    const [value, original] = [found?.state === 'busy' ? undefined : found && this.valueIn(found), this.valueIn(input)];
    if (!value || !original) return false;
    // Equal values may be chance, so the definition is written out wherever there is just one to write.
    const isOnly = !user.variable.block && user.variable.definitions.size === 1;
    return (
      value === original ||
      (!isOnly && value.type === original.type && cssOf(value) === cssOf(original) && value.type !== 'Rules')
    );
  }

  private divided(value: LessNode, math: Arithmetic): m.Value {
    try {
      const result = value.eval(math.resumed.context);
      return cssOf(result) === cssOf(value) ? undefined : result;
    } catch {
      return undefined;
    }
  }

  private noteRead(reference: m.Reference, frame: Frame, binding: Binding): void {
    binding.variable.isRead = true;
    for (let { left, variable } = binding; left; { left, variable } = left.from) {
      (variable.leftBy ??= new Set()).add(left.by);
      (left.by.leaves ??= new Set()).add(variable);
      // A branch that was not taken leaves its variable too, once an edit makes it run.
      for (const { definition } of targetsOf(left.by)) {
        const own = definition.body.variables.get(variable.name);
        if (own && (own.definitions.size > 0 || own === left.from.variable)) own.exported = definition.exports = true;
      }
    }
    if (binding.frame === frame || !binding.frame.block) (reference.reads ??= new Set()).add(binding.variable);
    else this.trace.reads.push({ reference, frame, binding });
  }

  private expand(
    node: m.Reference,
    of: m.VariableStatement | m.Declaration,
    value: () => m.Expression,
    frame: Frame,
    math: Arithmetic,
    forMath: boolean,
  ): m.Value {
    const name = (node.kind === 'variable' ? '@' : '$') + node.name;
    if (!node.expansion) {
      this.trace.isStale ||= node.values !== undefined;
      node.expansion = { of, value: unseen(value()), forMath };
    }
    node.expansion.forMath &&= forMath;
    if (node.expansion.of !== of && !this.isTrial) {
      throw new Refusal(`${name} is worked out in a different way each time that this runs.`);
    }
    if (this.expanding.has(of)) throw new Failure(`${name} is defined in terms of itself`);
    this.expanding.add(of);
    try {
      return this.evaluate(node.expansion.value, frame, math.resumed);
    } finally {
      this.expanding.delete(of);
    }
  }

  private property(node: m.Reference, frame: Frame, math: Arithmetic): m.Value {
    for (let link: Frame['chain'] | undefined = frame.chain; link; link = link.next) {
      const found = declarationsIn(link.frame, node.name);
      const last = found.at(-1);
      if (!last) continue;
      const merged = last.statement.merge ? found.filter(({ statement }) => statement.merge) : [last];
      const items = merged.map(({ statement }) => parsedValue(statement));
      const separator = last.statement.merge ?? ' ';
      const gaps = items.slice(1).map(() => (separator === ',' ? ', ' : ' '));
      const written: m.Expression = items.length === 1 ? items[0] : { kind: 'list', separator, items, gaps };
      const value = this.expand(node, last.statement, () => written, frame, math, false);
      if (last.statement.important) this.importants.push(ALWAYS_IMPORTANT);
      if (merged.length > 1 || !last.value || (value && cssOf(value) === cssOf(last.value))) return value;
      throw new Refusal(`$${node.name} reads a property that a mixin works out from its own variables.`);
    }
    if (this.isTrial) return undefined;
    throw new Failure(`The property ${node.name} is not set here`);
  }

  protected membersOf(value: m.Value, frame: Frame): Member[] | undefined {
    if (value?.type !== 'Rules') return undefined;
    if (value.hasMoved)
      throw new Refusal(
        'The map reads a variable that this block sets, and so has other values here than where it is defined.',
      );
    const cache = this.isTrial ? 'triedMembers' : 'members';
    if (value.members ?? value[cache]) return value.members ?? value[cache];
    const members: Member[] = [];
    const collect = (from: Frame): void =>
      from.layout.statements.forEach((statement, position) => {
        const output = from.outputs[position];
        if (statement.kind === 'variable') {
          const { name } = statement.variable;
          members.push({ name, isVariable: true, value: () => this.valueIn(from.own(name) as Binding) });
        } else if (statement.kind === 'declaration' && output) {
          const isText = statement.value.kind === 'literal';
          const read = (): m.Value => (isText ? this.evaluate(parsedValue(statement), from, this.plain) : output.value);
          members.push({ name: output.text as string, isVariable: false, value: read });
        } else if (statement.kind === 'call') {
          const known = members.length;
          output?.frames.forEach(collect);
          const left = members.splice(known);
          members.push(...left.filter(({ name, isVariable }) => !isVariable || !from.layout.variables.has(name)));
        }
      });
    this.runRuleset(value as RulesValue, frame, undefined).forEach(collect);
    if (value.ruleset) value.ruleset.definition.read = true;
    const variables = new Set(members.filter(({ isVariable }) => isVariable).map(({ name }) => name));
    this.program.keysKeepSigil ||= members.some(({ name, isVariable }) => !isVariable && variables.has(name));
    // A map that takes nothing from the place where it is read is the same everywhere.
    const { ruleset } = value as RulesValue;
    const isClosed = !ruleset || [...namesIn(ruleset.definition)].every((name) => ruleset.frame.lookUp(name));
    if (isClosed) value[cache] = members;
    return members;
  }

  private member(map: m.Value, key: m.Key, frame: Frame): m.Value {
    const name = typeof key.name === 'string' ? key.name : this.evaluate(key.name, frame, this.plain)?.value;
    if (!map) return undefined;
    const members = this.membersOf(map, frame) ?? [];
    if (name === undefined) return undefined;
    const found = members.findLast((m) => name === '' || (m.name === String(name) && m.isVariable === key.isVariable));
    if (!found) throw new Failure(`The lookup finds no ${key.isVariable ? '@' : ''}${name || 'value'}`);
    (key.found ??= new Set()).add((found.isVariable ? '@' : '') + found.name);
    return found.value();
  }

  private script(node: m.Script, frame: Frame, math: Arithmetic): m.Value {
    if (!this.program.options.js) throw new Refusal('Inline JavaScript runs only with --js.');
    const inputs = this.evaluateAll(holesOf(node.parts), frame, math);
    if (!allKnown(inputs)) return undefined;
    const variable = (name: string): m.Value => {
      const binding = frame.lookUp(name);
      return binding && this.valueIn(binding);
    };
    const scripts = (this.scripts ??= new Scripts());
    const result = this.guarded(() => scripts.run(node, inputs, variable), 'The JavaScript failed');
    (node.samples ??= []).push({ inputs, result });
    return result;
  }
}

/** A map in a map does not see the keys beside it: in `@colors: { @red: { color: @red } }` the value is the global. */
function homeOf(definition: m.Ruleset, frame: Frame): Frame {
  const activation = frame.parent?.activation;
  const outer = activation?.definition.kind === 'ruleset' && !activation.site ? activation.closure?.frame : undefined;
  return outer && [...namesIn(definition)].every((name) => outer.lookUp(name) || !frame.own(name)) ? outer : frame;
}

/** Among the variables that make a declaration important, stands for a property or a call that does. */
const ALWAYS_IMPORTANT: m.Variable = {
  kind: 'variable',
  name: '',
  block: undefined,
  definitions: new Set(),
  embedded: true,
};

/** The block's declarations of a property, with the values of those that mixins put there. */
function declarationsIn(frame: Frame, name: string): { statement: m.Declaration; value?: m.Value }[] {
  const fromMixin = (output: Output | undefined): ReturnType<typeof declarationsIn> => {
    if (output?.statement.kind === 'declaration')
      return output.text === name ? [{ ...output, statement: output.statement }] : [];
    const isCall = output?.statement.kind === 'call' || output?.statement.kind === 'invocation';
    return isCall ? output.frames.flatMap(({ outputs }) => outputs.flatMap(fromMixin)) : [];
  };
  return frame.layout.statements.flatMap((statement, position) => {
    if (statement.kind !== 'declaration') return fromMixin(frame.outputs[position]);
    return fixedText(statement.name) === name ? [{ statement }] : [];
  });
}

export function spaceList(values: m.Value[]): m.Value {
  if (!allKnown(values)) return undefined;
  return values.length === 1 ? values[0] : make('Expression', values);
}
