import fs from 'node:fs';
import { writeFileAtomically } from '../support/write-file.js';

/** Adds URLs and their fingerprinted forms to a JSON file. What other stylesheets put there stays. */
export function updateManifest(file: string, entries: ReadonlyMap<string, string>): void {
  const before = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  const merged = [...new Map([...entriesOf(before, file), ...entries])].sort(([a], [b]) => (a < b ? -1 : 1));
  const after = `${JSON.stringify(Object.fromEntries(merged), null, 2)}\n`;
  if (after !== before) writeFileAtomically(file, after);
}

function entriesOf(text: string, file: string): [string, string][] {
  const refusal = `${file} is not a manifest of asset URLs. Delete it, or give the option manifest another path.`;
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.trim() || '{}');
  } catch (cause) {
    throw new Error(refusal, { cause });
  }
  if (parsed?.constructor !== Object || Object.values(parsed).some((url) => typeof url !== 'string')) {
    throw new Error(refusal);
  }
  return Object.entries(parsed);
}
