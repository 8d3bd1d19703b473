/** `text` as a CSS string, in the given quotes. */
export function quoteCss(text: string, quote: '"' | "'" = '"'): string {
  const escaped = text.replace(/["'\\\n\r\f]/g, (character) => {
    if (character === quote || character === '\\') return `\\${character}`;
    return character === '"' || character === "'" ? character : escapeCharacter(character);
  });
  return quote + escaped + quote;
}

export function escapeCharacter(character: string): string {
  return `\\${character.codePointAt(0)!.toString(16)} `;
}

/** `name` as a CSS identifier. */
export function escapeIdentifier(name: string): string {
  return name.replace(/^\d|^-(?=\d|$)|[^\w\u0080-\uffff-]/g, escapeCharacter);
}

const STRING = /"(?:[^"\\\n\r\f]|\\.)*"|'(?:[^'\\\n\r\f]|\\.)*'/.source;
const BARE_URL = /(?<![\w\-#@\u0080-\uffff])url\(\s*[^\s"'()\\]*\s*\)/.source;
// A malformed bare url() ends at its first `)`, even in quotes, and an escape can spell `url`.
const MALFORMED_URL = /url\((?!\s*["'])|\\[\w\s\\]*\(/.source;
const TOKEN = new RegExp(`${STRING}|${BARE_URL}|(${MALFORMED_URL}|/\\*|["';{}]|\\\\$)|\\\\.|([()[\\]])`, 'gi');

/** Whether a browser that reads `text` as a declaration's value finds the declaration's end right after it. */
export function staysInDeclaration(text: string): boolean {
  const closers: string[] = [];
  for (const [, breaksOut, bracket] of text.matchAll(TOKEN)) {
    if (breaksOut) return false;
    if (bracket === '(') closers.push(')');
    else if (bracket === '[') closers.push(']');
    else if (bracket && closers.pop() !== bracket) return false;
  }
  return closers.length === 0;
}
