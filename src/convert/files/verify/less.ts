import path from 'node:path';
import { compileLess, translateLess } from '../../less/index.js';
import { print } from '../../syntax/print.js';
import { Source } from '../../syntax/source.js';
import type { Batch } from '../batch.js';
import { textForUtf8 } from '../encoding.js';
import type { Compiled } from './compile.js';

/** What Less itself makes of an entry. */
export async function compileWithLess(entry: string, batch: Batch): Promise<Compiled> {
  const { css, map, files } = await compileLess(entry, { ...batch.options, readFile: readerOf(batch) });
  return { css, origin: map === undefined ? undefined : { map }, files };
}

/** The translation of a single file together with all that it imports. */
export function translateWithImports(entry: string, batch: Batch): string {
  const readFile = readerOf(batch);
  const source = new Source(readFile(entry), entry);
  return print(
    translateLess(source, { ...batch.options, readFile, inlineImports: true }),
    batch.plan.jobs[0].to,
    {},
    source,
  );
}

function readerOf(batch: Batch): (file: string) => string {
  const piped = batch.plan.jobs.find(({ bytes }) => bytes);
  return (file) => textForUtf8(batch.decode(piped && path.resolve(piped.source) === file ? piped : { source: file }));
}
