/** `base`, or the first of `base-2`, `base-3`, … that is free. */
export function numbered(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let count = 2; isTaken(name); count++) name = `${base}-${count}`;
  return name;
}
