/** Without the keys whose value is `undefined`, which would otherwise win when the object is spread over another. */
export function defined<T extends object>(object: T): Partial<T> {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as Partial<T>;
}
