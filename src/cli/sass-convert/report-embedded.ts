import type { ConvertFilesResult } from '../../batch/options.js';
import { formatPlace } from '../../syntax/diagnostics.js';
import { count } from '../count.js';
import type { Command } from './flags.js';
import type { Terminal } from './terminal.js';

/** What became of the blocks and the scripts, or without --embedded how many were left. */
export function reportEmbedded(terminal: Terminal, result: ConvertFilesResult, { options }: Command): void {
  const { blocks, references, files, tasks, isSample } = result.embedded!;
  const places = [
    blocks > 0 && count(blocks, 'style block'),
    references > 0 &&
      `${count(references, 'reference')} to ${references === 1 ? 'a converted file' : 'converted files'}`,
  ]
    .filter(Boolean)
    .join(' and ');
  if (!options.embedded) {
    if (places)
      terminal.status(
        `Components and scripts were left as they are, with ${isSample ? 'at least ' : ''}${places}. Pass --embedded to convert them too.`,
      );
    return;
  }
  const edited = new Set(files);
  const backups = result.files.filter(({ path, backup }) => backup && edited.has(path)).length;
  const kept =
    backups > 0
      ? ` The old text of ${count(backups, 'component')} ${result.written ? 'is' : 'would be'} kept in .orig files.`
      : '';
  if (places)
    terminal.status(
      `${result.written ? 'Converted' : 'Would convert'} ${places}, which changes ${count(files.length, 'file')}.${kept}`,
    );
  if (tasks.length > 0) terminal.status('Left to do in the build:');
  for (const task of tasks) terminal.status(`  ${formatPlace(task)}: ${task.message}`);
}
