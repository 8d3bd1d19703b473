import { colorNamed } from '../../support/color-names.js';
import { literalOf, parseExpression, type Binary, type Call, type Expression } from '../../syntax/expression.js';
import { Source } from '../../syntax/source.js';
import { normalize } from '../../syntax/sass-functions.js';
import { argumentOf } from './arguments.js';
import { namesHelperModule } from './helper-module.js';
import { builtInName, CSS_FUNCTION, HELPER_PREFIX } from './names.js';
import type { Sheet } from '../../project/documents.js';
import type { Origin, ValueIndex } from './value-index.js';

/**
 * What a value may be. `#px` is a number with its unit, `#` one without, and `#*` a product of units.
 * `open` is whatever a user of the project gives for a parameter or a `!default`.
 * A list or a map is `list`, with `item …` for all that it holds at any depth.
 * Only for Ruby Sass are `color` and `boolean` told from `text`. A `computed color` may have fractions in its channels.
 */
export type Kind =
  | `#${string}`
  | `item ${string}`
  | 'color'
  | 'computed color'
  | 'boolean'
  | 'text'
  | 'quoted'
  | 'list'
  | 'function'
  | 'null'
  | 'open'
  | 'unknown';
export type Kinds = ReadonlySet<Kind>;

/** Functions by what they give. */
const RESULTS = new Map(
  Object.entries({
    '#%': `percentage lightness saturation whiteness blackness color.whiteness color.blackness ${HELPER_PREFIX}percent`,
    '#deg': `hue ${HELPER_PREFIX}angle`,
    '#': `length index str-length str-index random red green blue alpha opacity ${HELPER_PREFIX}unitless`,
    function: `get-function ${HELPER_PREFIX}function`,
    text: 'unquote string.unquote inspect type-of unique-id',
    quoted: 'quote string.quote unit',
  }).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind as Kind])),
);
const KEEPS_UNITS = /^(?:math\.)?(?:abs|absolute|ceil|floor|round|min|max)$/;
const COMPUTES_COLOR =
  /^(?:hsla?|rgba?|mix|lighten|darken|(?:de)?saturate|adjust-hue|grayscale|complement|invert|opacify|transparentize|fade-(?:in|out)|(?:adjust|scale|change)-color|color\.scale|tint|shade|(?:adjust|scale)-(?:lightness|saturation))$/;
/** The helpers that stand for an operator. */
const OPERATORS = new Map(
  Object.entries({ add: '+', subtract: '-', multiply: '*', divide: '/', modulo: '%' } as const),
);

/** What is known so far of one variable, parameter or result, and the work that rests on it. */
interface Cell {
  kinds: Set<Kind>;
  readers: Set<Task>;
}

interface Task {
  origin: Origin;
  cell: Cell;
  expression?: Expression;
}

export function isNumber(kind: Kind): boolean {
  return kind.startsWith('#');
}

export function isVague(kind: Kind): boolean {
  return kind === 'open' || kind === 'unknown';
}

/** Tells what an expression may evaluate to, from all that the given stylesheets assign, pass and return. */
export class Values {
  #built: ValueIndex | undefined;
  readonly #cells = new Map<Origin[], Cell>();
  readonly #pending = new Set<Task>();
  #current: Task | undefined;

  constructor(
    readonly buildIndex: () => ValueIndex,
    readonly isRuby = false,
  ) {}

  get #index(): ValueIndex {
    return (this.#built ??= this.buildIndex());
  }

  kindsOf(sheet: Sheet, node: Expression): Kinds {
    switch (node.type) {
      case 'number':
        return new Set<Kind>([`#${node.unit}`]);
      case 'string':
        return new Set(['quoted']);
      case 'word':
        return new Set([node.text === 'null' ? 'null' : this.isRuby ? kindOfWord(node.text) : 'text']);
      case 'special':
        if (!/^if\(\s*sass\(/.test(node.text) || node.parts.length !== 3)
          return new Set([/^if\(/i.test(node.text) ? 'unknown' : 'text']);
        return union(node.parts.slice(1).map((value) => this.kindsOf(sheet, value)));
      case 'interpolation':
        return new Set(['text']);
      case 'variable':
        return this.#ofVariable(sheet, normalize(node.name), node.start);
      case 'call':
        return this.#ofCall(sheet, node);
      case 'unary':
        return node.operator === 'not' || node.operator === '/' ? new Set(['text']) : this.kindsOf(sheet, node.operand);
      case 'binary':
        return combine(node.operator, this.kindsOf(sheet, node.left), this.kindsOf(sheet, node.right));
      case 'parentheses':
        return node.inner ? this.kindsOf(sheet, node.inner) : listOf([]);
      case 'brackets':
        return listOf(node.inner ? [this.kindsOf(sheet, node.inner)] : []);
      case 'list':
        return listOf(node.items.map((item) => this.kindsOf(sheet, item)));
      case 'map':
        return listOf(node.entries.map(({ value }) => this.kindsOf(sheet, value)));
    }
  }

  #ofVariable(sheet: Sheet, name: string, offset: number): Kinds {
    const index = this.#index;
    const callable = index.callableAt(sheet, offset);
    const local = callable?.variables.get(name);
    const position = callable?.parameters.findIndex((parameter) => parameter.name === name) ?? -1;
    if (!callable || position < 0) return this.#ofOrigins(local ?? index.variables.get(name)) ?? new Set(['open']);
    if (callable.parameters[position].rest) return listOf([new Set(['unknown'])]);
    const [byPosition, byName, spread] = [position, name, '...'].map((key) =>
      index.passed.get(`${callable.member} ${key}`),
    );
    const found = [local, byPosition, byName].map((origins) => this.#ofOrigins(origins) ?? []);
    return union([...found, ['open'], spread ? ['unknown'] : []]);
  }

  /** Values may depend on each other in cycles, so each grows from nothing until no origin adds to any. */
  #ofOrigins(origins: Origin[] | undefined): Kinds | undefined {
    if (!origins) return undefined;
    let cell = this.#cells.get(origins);
    if (!cell) {
      this.#cells.set(origins, (cell = { kinds: new Set(), readers: new Set() }));
      for (const origin of origins) this.#pending.add({ origin, cell });
    }
    if (this.#current) {
      cell.readers.add(this.#current);
      return cell.kinds;
    }
    for (const task of this.#pending) {
      this.#pending.delete(task);
      this.#current = task;
      const { origin, cell: target } = task;
      task.expression ??= parseExpression(new Source(origin.sheet.text), origin);
      const whole = this.kindsOf(origin.sheet, task.expression);
      const { size } = target.kinds;
      for (const kind of origin.flow === 'item' ? itemsOf(whole) : whole) target.kinds.add(kind);
      if (origin.flow === 'default') target.kinds.add('open');
      if (target.kinds.size > size) for (const reader of target.readers) this.#pending.add(reader);
    }
    this.#current = undefined;
    return cell.kinds;
  }

  #ofCall(sheet: Sheet, call: Call): Kinds {
    if (call.parts.length > 0) return new Set(['text']);
    const isLocalHelper = call.name.startsWith(HELPER_PREFIX);
    const isHelper = isLocalHelper || namesHelperModule(sheet, call.namespace);
    // What the pass writes must be of the kind of what it replaced, or a second run would find more to do.
    const written = normalize(isLocalHelper ? call.name.slice(HELPER_PREFIX.length) : call.name);
    const module = call.namespace?.match(/^(?:sass-)?(math|color|list|map|meta|string)$/)?.[1];
    const own = module || isHelper ? undefined : this.#ofOrigins(this.#index.returned.get(written));
    if (own) return own;
    const channel = module === 'color' && written === 'channel' ? literalOf(argumentOf(call, 1, 'channel')) : undefined;
    const isOwnHelper = isHelper && !KEEPS_UNITS.test(written) && !RESULTS.has(written);
    const name = channel ?? (module ? builtInName(module, written) : isOwnHelper ? HELPER_PREFIX + written : written);
    if (this.isRuby && COMPUTES_COLOR.test(isHelper ? written : name)) return new Set(['color', 'computed color']);
    const result = RESULTS.get(name) ?? (CSS_FUNCTION.test(name) ? 'text' : undefined);
    if (result) return new Set([result]);
    if (name === 'meta.module-functions') return listOf([new Set(['function'])]);
    const { items } = call.arguments;
    const argumentKinds = (): Kinds[] => items.map(({ value }) => this.kindsOf(sheet, value));
    if (items.length === 0 || items.some(({ name, rest }) => name ?? rest)) return new Set(['unknown']);
    if (KEEPS_UNITS.test(name)) return union(argumentKinds());
    const operator = isHelper ? OPERATORS.get(written) : undefined;
    if (operator && items.length === 2) return combine(operator, ...(argumentKinds() as [Kinds, Kinds]));
    if (isHelper && written === 'rounded') return new Set(['color']);
    if (name === 'math.clamp') return this.kindsOf(sheet, items[0].value);
    if (name === 'if') return union(argumentKinds().slice(1));
    if (name === 'nth' || name === 'map-get') return itemsOf(this.kindsOf(sheet, items[0].value));
    if (/^(?:map-merge|map-values|append|join)$/.test(name)) return listOf(argumentKinds().slice(0, 2).map(itemsOf));
    if (name === 'math.div' && items.length === 2) return combine('/', ...(argumentKinds() as [Kinds, Kinds]));
    return new Set(['unknown']);
  }
}

function kindOfWord(text: string): Kind {
  if (text === 'true' || text === 'false') return 'boolean';
  return /^(?:#[\da-f]{3,8}|transparent)$/i.test(text) || colorNamed(text) ? 'color' : 'text';
}

function union(sets: Iterable<Kind>[]): Kinds {
  return new Set(sets.flatMap((kinds) => [...kinds]));
}

function listOf(items: Kinds[]): Kinds {
  return union([['list'], [...union(items)].map((kind): Kind => (kind.startsWith('item ') ? kind : `item ${kind}`))]);
}

/** A value that is not a list is its own item. */
function itemsOf(kinds: Kinds): Kinds {
  const items = [...kinds].filter((kind) => kind !== 'list').map((kind) => kind.replace('item ', '') as Kind);
  return union([items, kinds.has('item list') ? [...kinds].filter((kind) => kind.startsWith('item ')) : []]);
}

function combine(operator: Binary['operator'], left: Kinds, right: Kinds): Kinds {
  if (operator === 'and' || operator === 'or') return union([left, right]);
  if (!'+-*/%'.includes(operator)) return new Set(['text']);
  const whole = (kinds: Kinds): Kind[] =>
    [...kinds].filter((kind) => !kind.startsWith('item ') && kind !== 'null' && kind !== 'computed color');
  return union(whole(left).map((a) => whole(right).flatMap((b) => resultOf(operator, a, b))));
}

function resultOf(operator: string, a: Kind, b: Kind): Kind[] {
  if ([a, b].includes('color') && [a, b].every((kind) => kind === 'color' || kind === '#' || isVague(kind)))
    return ['color'];
  if (![a, b].every((kind) => isNumber(kind) || isVague(kind))) {
    // Multiplying what is not a number fails, so no value comes of it.
    return operator === '*' || operator === '%' ? [] : [a === 'quoted' && operator === '+' ? a : 'text'];
  }
  if (isVague(a) || isVague(b)) {
    const withUnit = operator === '/' ? undefined : [a, b].find((kind) => isNumber(kind) && kind !== '#');
    return [withUnit ?? (a === 'unknown' || b === 'unknown' ? 'unknown' : 'open')];
  }
  if (b === '#') return [a];
  if (operator === '/') return [a === b && a !== '#*' ? '#' : 'unknown'];
  if (a === '#') return [b];
  return operator === '*' ? ['#*', 'unknown'] : [a === b ? a : 'unknown'];
}
