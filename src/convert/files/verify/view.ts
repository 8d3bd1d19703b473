import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Importer, ImporterResult } from 'sass';
import { findStylesheet } from '../../../importers/file-rules.js';
import { isFile } from '../../../support/disk.js';
import type { Syntax } from '../../syntax/tree.js';
import type { Batch } from '../batch.js';
import { decode } from '../encoding.js';
import { withExtension } from '../plan.js';

interface Overlaid {
  read: () => string;
  syntax: Syntax;
}

/** The disk as it is before a conversion or would be after it. All paths are absolute. */
export class View {
  /** `null` hides a file. */
  readonly overlay = new Map<string, Overlaid | null>();
  /** Where each source has gone. */
  readonly moves = new Map<string, string>();
  includePaths: string[] = [];

  /** The results of an earlier run are hidden, or every import would be ambiguous. */
  static before(batch: Batch): View {
    const view = new View();
    for (const output of batch.outputs) view.overlay.set(path.resolve(output.path), null);
    for (const job of batch.outputs.flatMap((output) => output.job ?? [])) {
      const syntax = job.from === 'sass' ? 'sass' : 'scss';
      view.overlay.set(path.resolve(job.source), { read: () => batch.decode(job).text, syntax });
    }
    view.includePaths = (batch.options.includePaths ?? []).map((folder) => path.resolve(folder));
    return view;
  }

  /** The sources are hidden, so that nothing is compared with itself. */
  static after({ outputs, options, plan }: Batch): View {
    const view = new View();
    // Less that is converted in place works only once it is renamed.
    const placed = outputs.map((output) => {
      const { job } = output;
      return job?.from === 'less' && options.inPlace ? { ...output, path: withExtension(job.source, job.to) } : output;
    });
    for (const { job, path: target } of placed) {
      if (!job) continue;
      view.overlay.set(path.resolve(job.source), null);
      view.moves.set(path.resolve(job.source), path.resolve(target));
    }
    for (const { job, path: target, contents } of placed) {
      // Only a file that was edited, not printed, can still be in a code page.
      const encoding = isUtf8(contents) ? undefined : options.encoding;
      const syntax = job?.to ?? plan.jobs[0].to;
      view.overlay.set(path.resolve(target), { read: () => decode(contents, target, encoding).text, syntax });
    }
    view.includePaths = (options.includePaths ?? []).flatMap((folder) => {
      const inTree = plan.tree && path.relative(plan.tree.input, folder);
      const moved = inTree === undefined || inTree.startsWith('..') ? [] : [path.resolve(plan.tree!.output, inTree)];
      return [...moved, path.resolve(folder)];
    });
    return view;
  }

  /** Loads from this view, and leaves packages, aliases and globs to `packages`, which sees only the disk. */
  importer(packages: Importer<'sync'>): Importer<'sync'> {
    const isInView = (file: string): boolean =>
      this.overlay.has(file) ? this.overlay.get(file) !== null : isFile(file);
    return {
      canonicalize: (url, context) => {
        const folders = url.startsWith('file:') ? [path.sep] : /^[a-z][\w+.-]+:/i.test(url) ? [] : this.includePaths;
        for (const folder of folders) {
          const name = fileURLToPath(new URL(url, pathToFileURL(path.join(folder, path.sep))));
          const file = findStylesheet(name, { fromImport: context.fromImport, isFile: isInView });
          if (file !== undefined) return pathToFileURL(file);
        }
        const found = packages.canonicalize(url, context);
        if (found?.protocol !== 'file:' || isInView(fileURLToPath(found))) return found;
        // An import that names the old extension would not find the new file.
        const moved = /\.(s[ac]|c)ss$/.test(url) ? undefined : this.moves.get(fileURLToPath(found));
        return moved === undefined ? null : pathToFileURL(moved);
      },
      load: (url): ImporterResult | null => {
        const overlaid = url.protocol === 'file:' ? this.overlay.get(fileURLToPath(url)) : undefined;
        if (overlaid)
          return {
            contents: overlaid.read(),
            syntax: overlaid.syntax === 'sass' ? 'indented' : 'scss',
            sourceMapUrl: url,
          };
        const loaded = packages.load(url);
        return loaded && url.protocol === 'glob:' ? { ...loaded, contents: this.withMoves(loaded.contents) } : loaded;
      },
    };
  }

  /** A glob is loaded as a list of the `file:` URLs that it matches on disk. */
  private withMoves(imports: string): string {
    return imports.replace(/file:[^"]+/g, (url) => {
      const moved = this.moves.get(fileURLToPath(url));
      return moved === undefined ? url : pathToFileURL(moved).href;
    });
  }
}
