import { lazy } from '../../support/lazy.js';

// The typed face of the `less` package: its parser, its values and its built-in functions.

/** A node of Less's own tree. Which fields it has depends on `type`. */
export interface LessNode {
  type: string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  [field: string]: any;
}

/** Tells an operation whether it is worked out or printed. */
export interface MathContext {
  mathOn: boolean;
  inCalc: boolean;
  parensStack?: boolean[];
  isMathOn(operator?: string): unknown;
}

export type LessFunction = (...args: LessNode[]) => unknown;

export interface LessError {
  message: string;
  filename?: string;
  index?: number;
  line?: number;
  column?: number;
}

type Constructor<T> = new (...args: unknown[]) => T;

export interface FunctionRegistry {
  get(name: string): LessFunction | undefined;
}

interface Less {
  tree: Record<string, Constructor<LessNode>>;
  data: { colors: Record<string, string> };
  contexts: { Eval: Constructor<MathContext> };
  functions: { functionRegistry: FunctionRegistry };
  Parser: Constructor<LessNode>;
  PluginManager: Constructor<LessNode>;
  PluginLoader: Constructor<LessNode>;
  FileManager: Constructor<LessNode>;
  render(text: string, options: object): Promise<{ css: string; map?: string; imports: string[] }>;
}

export const less = lazy<Less>('less');

export function make(type: string, ...args: unknown[]): LessNode {
  return new (less().tree[type])(...args);
}

export function builtIn(name: string): LessFunction | undefined {
  const found = less().functions.functionRegistry.get(name);
  return Object.hasOwn(Object.prototype, name) ? undefined : found;
}

export function isColorName(word: string): boolean {
  const name = word.toLowerCase();
  return name === 'transparent' || Object.hasOwn(less().data.colors, name);
}

export function isList(value: LessNode): boolean {
  return value.type === 'Expression' || value.type === 'Value';
}

export function itemsOf(value: LessNode): LessNode[] {
  return isList(value) ? value.value : [value];
}

export function cssOf(value: LessNode): string {
  if (value.type === 'Keyword') return value.value;
  try {
    return value.toCSS({});
  } catch {
    // A ruleset, or a list that holds one, has no text.
    return '';
  }
}

/** A value as `@{name}` puts it into a string. */
export function textOf(value: LessNode): string {
  return value.type === 'Quoted' ? value.value : cssOf(value);
}

/** The unit that a number is printed with. Less prints one even where units have cancelled: `4px / 2px` is `2px`. */
export function unitOf({ unit }: LessNode): string {
  return unit.numerator.length === 1 ? unit.numerator[0] : (unit.backupUnit ?? unit.denominator[0] ?? '');
}

/** -1, 0 or 1; anything else where the two cannot be compared. */
export function compare(left: LessNode, right: LessNode): number | undefined {
  return (less().tree.Node as unknown as LessNode).compare(left, right);
}
