import type { LessNode } from './engine.js';
import type { Call, Declaration, Ruleset, Variable, VariableStatement } from './model.js';

// The values of a Less program. Fields marked "Seen" are filled in by running it.

/** Nothing where a value depends on what is not known, as on the parameters of a mixin that nobody calls. */
export type Value = LessNode | undefined;

/** Text with interpolation. */
export type Parts = (string | Expression)[];

interface Seen {
  /** The values that it took. */
  values?: LessNode[];
}

export interface Literal extends Seen {
  kind: 'literal';
  text: string;
  value: LessNode;
}

/** Where a string went. */
interface Fate {
  /** Seen: it ends up in a custom property, whose text is kept as it is. */
  reachesRaw?: boolean;
  /** Seen: something takes the text from between its quotes. */
  isOpened?: boolean;
  /** Seen: it is the value of a declaration. */
  isPrinted?: boolean;
}

export interface Text extends Seen, Fate {
  kind: 'string';
  quote: string;
  escaped: boolean;
  parts: Parts;
  /** Seen: its result held another `@{name}`, which Less then filled in too. */
  reread?: boolean;
  samples?: Sample[];
}

/** CSS that Less passes on, with values in it: a custom property, a query. Strings in it keep their quotes. */
export interface Template extends Seen {
  kind: 'template';
  parts: Parts;
}

export interface Reference extends Seen {
  kind: 'variable' | 'property';
  name: string;
  /** Seen: what it reads in Sass. */
  reads?: Set<Variable>;
  /** Seen: the definition gives another value here than where it stands, so it is written out here. */
  expansion?: { of: VariableStatement | Declaration; value: Expression; forMath: boolean };
  /** Seen: it holds a division that Less had put off, and works it out. */
  divides?: boolean;
}

/** `@@name` */
export interface Indirect extends Seen {
  kind: 'indirect';
  name: Expression;
  /** Seen: a reference for each name that came up. */
  targets?: Map<string, Reference>;
}

export interface Sample {
  inputs: LessNode[];
  result: LessNode;
}

export interface Operation extends Seen {
  kind: 'operation';
  operator: string;
  left: Expression;
  right: Expression;
  spaced: boolean;
  /** What stands on both sides of the operator, where that is more than a space. */
  gaps?: [string, string];
  /** Seen: Less always prints it and does not work it out. */
  printed?: boolean;
  samples?: Sample[];
}

export interface Negative extends Seen {
  kind: 'negative';
  /** Seen: whether the unit stayed. Less loses one that has cancelled out, as in `(6px / 2px)`. */
  keepsUnit?: Set<boolean>;
  inner: Expression;
  printed?: boolean;
}

export interface Wrapper extends Seen {
  kind: 'parens' | 'url';
  inner: Expression;
  inOperation?: boolean;
  /** Seen: the URL has a `.` or `..` in its middle, which Less takes out. */
  isShortened?: boolean;
}

export interface List extends Seen {
  kind: 'list';
  separator: ' ' | ',';
  items: Expression[];
  /** The text between the items, with its commas and comments. */
  gaps: string[];
}

export interface FunctionCall extends Seen, Fate {
  kind: 'function';
  name: string;
  args: Expression[];
  gaps: string[];
  /** Seen: a plugin defines it. */
  fromPlugin?: boolean;
  /** Seen: the data URI that it gives is put into a string. */
  isEdited?: boolean;
  samples?: Sample[];
}

export interface Assignment extends Seen {
  kind: 'assignment';
  name: string;
  inner: Expression;
}

export interface Condition extends Seen {
  kind: 'condition';
  operator: string;
  left: Expression;
  right: Expression;
  negated: boolean;
  samples?: Sample[];
}

export interface Script extends Seen {
  kind: 'script';
  parts: Parts;
  escaped: boolean;
  samples?: Sample[];
}

/** `[name]`, `[@name]` or `[]`; in `[@@name]` and `[$@name]` the name is a variable's value. */
export interface Key {
  isVariable: boolean;
  name: string | Expression;
  /** Seen: the names that it found, with `@` for a variable. */
  found?: Set<string>;
}

export interface Lookup extends Seen {
  kind: 'lookup';
  target: Expression;
  keys: Key[];
}

export interface MixinValue extends Seen {
  kind: 'mixin';
  call: Call;
}

export interface RulesetValue extends Seen {
  kind: 'ruleset';
  definition: Ruleset;
}

export type Expression =
  | Literal
  | Text
  | Template
  | Reference
  | Indirect
  | Operation
  | Negative
  | Wrapper
  | List
  | FunctionCall
  | Assignment
  | Condition
  | Script
  | Lookup
  | MixinValue
  | RulesetValue;
