import { append } from '../../support/remember.js';
import { countLeading } from '../../support/sorted.js';
import { keywordOf } from '../../syntax/at-rules.js';
import { walkExpression, type Argument, type ArgumentList, type Expression } from '../../syntax/expression.js';
import { unlessInvalid } from '../../syntax/diagnostics.js';
import { Source } from '../../syntax/source.js';
import type { Node, Span } from '../../syntax/tree.js';
import { normalize } from '../../syntax/sass-functions.js';
import type { Sheet } from '../../project/documents.js';
import { isGlobalAssignment, memberOf, type Member } from '../../project/outline.js';
import type { Project } from '../../project/project.js';
import { namespaceOf, slotsOf, type Slot } from '../../syntax/slots.js';
import { isHelperModule } from './helper-module.js';

/** Where a value is written. Only the span is kept, to be parsed again if it is asked for. */
export interface Origin extends Span {
  sheet: Sheet;
  /** `item` for the variable of an `@each`; `default` where the user may give another value. */
  flow: 'whole' | 'item' | 'default';
}

/** A mixin or a function. */
export interface Callable extends Span {
  member: Member;
  parameters: { name: string; rest: boolean }[];
  variables: Map<string, Origin[]>;
}

/** Every value that some stylesheets assign, pass or return, by name. Namespaces and blocks are not told apart. */
export class ValueIndex {
  readonly variables = new Map<string, Origin[]>();
  /** By `member position` and by `member keyword`. */
  readonly passed = new Map<string, Origin[]>();
  readonly returned = new Map<Member, Origin[]>();
  readonly #callables = new Map<Sheet, Callable[]>();

  constructor(sheets: readonly Sheet[]) {
    for (const sheet of sheets) {
      if (!isHelperModule(sheet)) this.#addBlock(sheet, new Source(sheet.text), sheet.statements(), undefined);
    }
  }

  callableAt(sheet: Sheet, offset: number): Callable | undefined {
    const callables = this.#callables.get(sheet) ?? [];
    // Mixins and functions cannot be defined inside each other.
    const last = callables[countLeading(callables, ({ start }) => start <= offset) - 1] as Callable | undefined;
    return last && offset < last.end ? last : undefined;
  }

  #addBlock(sheet: Sheet, source: Source, nodes: Node[], callable: Callable | undefined): void {
    for (const node of nodes) {
      const slots = unlessInvalid(() => slotsOf(source, node));
      const inner = slots ? this.#addStatement(sheet, node, slots, callable) : callable;
      if ('children' in node && node.children) this.#addBlock(sheet, source, node.children, inner);
    }
  }

  /** Gives the callable that the statement's children are in. */
  #addStatement(sheet: Sheet, node: Node, slots: Slot[], outer: Callable | undefined): Callable | undefined {
    const keyword = node.type === 'at-rule' ? keywordOf(node) : '';
    const member = node.type === 'at-rule' ? memberOf(node) : '';
    let callable = outer;
    if (keyword === 'function' || keyword === 'mixin') {
      callable = { start: node.start, end: node.end, member, parameters: [], variables: new Map() };
      append(this.#callables, sheet, callable);
    }
    const scope = callable?.variables ?? this.variables;
    const origin = ({ start, end }: Span, flow: Origin['flow'] = 'whole'): Origin => ({ sheet, start, end, flow });
    const addArguments = (callee: Member, { items }: ArgumentList): void =>
      items.forEach(({ name, value, rest }, position) =>
        append(this.passed, `${callee} ${rest ? '...' : normalize(name ?? String(position))}`, origin(value)),
      );
    const addCalls = (expression: Expression): void =>
      walkExpression(expression, (call) => call.type === 'call' && addArguments(normalize(call.name), call.arguments));

    for (const slot of slots) {
      if ('list' in slot) {
        for (const { value } of slot.list.items) addCalls(value);
        if (slot.role === 'arguments') addArguments(member, slot.list);
        else {
          const variables = slot.role === 'parameters' ? scope : this.variables;
          for (const { name, value } of slot.list.items) if (name) append(variables, normalize(name), origin(value));
          if (callable && callable !== outer) callable.parameters = slot.list.items.map(parameterOf);
        }
        continue;
      }
      addCalls(slot.expression);
      if (node.type === 'variable') {
        const name = normalize(node.name.text.replace(/^.*\$/, ''));
        const flow = node.value.text.includes('!default') ? 'default' : 'whole';
        const isGlobal = isGlobalAssignment(node.value.text) || namespaceOf(node.name) !== undefined;
        append(isGlobal ? this.variables : scope, name, origin(slot.expression, flow));
      } else if (keyword === 'return' && callable) append(this.returned, callable.member, origin(slot.expression));
      else if (node.type === 'at-rule' && (keyword === 'each' || keyword === 'for')) {
        const head = node.params.text.split(/\s(?:in|from)\b/, 1)[0];
        for (const [, name] of head.matchAll(/\$([^\s,]+)/g)) {
          append(scope, normalize(name), origin(slot.expression, 'item'));
        }
      }
    }
    return callable;
  }
}

export function indexOf(project: Project): ValueIndex {
  return project.remember('value index', () => new ValueIndex(project.sheets));
}

function parameterOf({ name, value, rest }: Argument): Callable['parameters'][number] {
  return { name: normalize(name ?? (value.type === 'variable' ? value.name : '')), rest };
}
