/** `a, b, c and 4 more`, for a message. */
export function listSome(items: readonly (string | number)[], limit = 8): string {
  const rest = items.length > limit ? ` and ${items.length - limit} more` : '';
  return items.slice(0, limit).join(', ') + rest;
}
