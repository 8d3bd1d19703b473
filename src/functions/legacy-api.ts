/* eslint-disable @typescript-eslint/no-explicit-any -- Sass 2 ships no declarations of the legacy value classes. */
import { quoteCss, staysInDeclaration } from '../support/css-text.js';
import { isPromise } from '../support/maybe-async.js';
import { findCaller } from './caller.js';
import { Color, List, Quantity, Quoted, type Argument, type Definitions, type Result } from './values.js';

export type LegacyFunction = (...args: any[]) => any;

const KINDS = ['String', 'Number', 'Boolean', 'Null', 'Color', 'List', 'Map'] as const;
type Types = Record<(typeof KINDS)[number], any>;

/** Functions for `render` and `renderSync`. */
export function forLegacyApi(definitions: Definitions, compiler: unknown): Record<string, LegacyFunction> {
  let lastTypes: Types | undefined;
  const typesOf = (value: unknown, context: unknown): Types => {
    if (Array.isArray(value)) {
      throw new Error('These functions were made for render(). For compile(), leave out the option legacyAPI.');
    }
    const owns = (types?: Types): boolean =>
      KINDS.some((kind) => typeof types?.[kind] === 'function' && value instanceof types[kind]);
    if (!owns(lastTypes))
      lastTypes = findCaller<{ types: Types }>([context, compiler], ({ types }) => owns(types)).types;
    return lastTypes!;
  };

  const functions: Record<string, LegacyFunction> = {};
  for (const [signature, run] of Object.entries(definitions)) {
    functions[signature] = function (this: unknown, ...values) {
      const done = typeof values.at(-1) === 'function' ? values.pop() : undefined;
      // `sass-host/legacy` offers its `types` on `this`.
      const types = typesOf(values[0], this);
      const args = values.map((value) => read(types, value));
      const result = run(args, { async: done !== undefined, keywords: () => new Map() });
      if (!isPromise(result)) return write(types, result);
      result
        .then((late) => write(types, late))
        .then(done, (error) => done(error instanceof Error ? error : new Error(String(error))));
    };
  }
  return functions;
}

function read(types: Types, value: any): Argument {
  if (value instanceof types.String || value instanceof types.Boolean) return value.getValue();
  if (value instanceof types.Null) return null;
  if (value instanceof types.Number) return new Quantity(value.getValue(), value.getUnit());
  if (value instanceof types.Color) {
    return new Color([value.getR(), value.getG(), value.getB()].map(Math.round), value.getA());
  }
  if (value instanceof types.List) {
    return Array.from({ length: value.getLength() }, (_, index) => read(types, value.getValue(index)));
  }
  return undefined;
}

function write(types: Types, result: Result): unknown {
  if (typeof result === 'string') return new types.String(result);
  if (result instanceof Quantity) return new types.Number(result.value, result.unit);
  // This API has unquoted strings only, so quotes go into the text where CSS needs them.
  if (result instanceof Quoted)
    return new types.String(staysInDeclaration(result.text) ? result.text : quoteCss(result.text));
  if (result instanceof List) {
    const list = new types.List(result.items.length, result.separator === ',');
    result.items.forEach((item, index) => list.setValue(index, write(types, item)));
    return list;
  }
  if (result instanceof Map) {
    const map = new types.Map(result.size);
    [...result].forEach(([key, value], index) => {
      map.setKey(index, write(types, key));
      map.setValue(index, write(types, value));
    });
    return map;
  }
  if (result === null) return types.Null.NULL;
  return result ? types.Boolean.TRUE : types.Boolean.FALSE;
}
