import type { Parameter } from '../model.js';

export interface Assigned<T> {
  /** For each parameter but the rest parameter, its argument if it has one. */
  slots: (T | undefined)[];
  rest: T[];
}

/** Gives arguments to parameters: first by name, then the others in order. Nothing where they do not fit. */
export function assignArguments<T extends { name?: string }>(
  parameters: readonly Parameter[],
  args: readonly T[],
): Assigned<T> | undefined {
  const slots: (T | undefined)[] = parameters.filter(({ rest }) => !rest).map(() => undefined);
  const rest: T[] = [];
  for (const argument of args) {
    if (argument.name === undefined) {
      rest.push(argument);
      continue;
    }
    const index = parameters.findIndex(({ variable }, i) => variable.name === argument.name && !slots[i]);
    if (index < 0) return undefined;
    if (index < slots.length) slots[index] = argument;
    else rest.push(argument);
  }
  for (let i = 0; i < slots.length; i++) {
    slots[i] ??= rest.shift();
    if (!slots[i] && !parameters[i].fallback) return undefined;
  }
  return rest.length === 0 || slots.length < parameters.length ? { slots, rest } : undefined;
}
