import { variable as assign, atRule } from '../../../syntax/build.js';
import { ConvertError } from '../../../syntax/diagnostics.js';
import { read } from '../../../syntax/read.js';
import { Source } from '../../../syntax/source.js';
import type { Node } from '../../../syntax/tree.js';
import { textOf } from '../engine.js';
import { refusal } from '../messages.js';
import type * as m from '../model.js';
import { isPlain } from '../plan/families.js';
import { filesUnder } from '../plan/imports.js';
import { isRemote } from '../../../project/urls.js';
import { isCssImport } from '../run/imports.js';
import { valuesOf } from '../tree.js';
import { quoted } from './code.js';
import { importAsComment, pathNote } from './comments.js';
import { pieceOf, warn, type Context } from './context.js';
import { mediaQuery } from './css-text.js';
import { releaseFor } from './import-once.js';

// Imports. Those of Less files inside a block are in blocks.ts.

export function readInlineCss(source: Source | undefined): Node[] {
  try {
    return source ? read(source, 'css').children : [];
  } catch (error) {
    if (error instanceof ConvertError) throw refusal('less/invalid-inline-css', error.reason);
    throw error;
  }
}

export function writeImport(ctx: Context, statement: m.Import): Node[] {
  const link = ctx.plan.imports.get(statement) ?? { state: 'missing' };
  const { options, path, modifiers, block, file } = statement;
  if (options.isPlugin) throw refusal('less/plugin');
  if (options.reference && (link.state === 'css' || link.state === 'inline'))
    return importAsComment(statement, '(adds nothing)');
  const urls =
    link.url === undefined
      ? valuesOf(ctx.facts, path).map((value) => textOf(value.type === 'Url' ? value.value : value))
      : [link.url];
  const isForBrowser =
    link.state === 'missing' &&
    urls.length > 0 &&
    urls.every((url) => isCssImport(statement, url) || (isRemote(url) && !/\.less$/.test(url)));
  if (isForBrowser && !urls.every((url) => isCssImport(statement, url))) warn(ctx, 'less/remote-import');
  switch (isForBrowser ? 'css' : link.state) {
    case 'css': {
      const { text } = ctx.value(path);
      const isCss =
        path.kind === 'url' ||
        (statement.fixedPath !== undefined && (modifiers || /\.css$|^(?:https?:)?\/\//.test(statement.fixedPath)));
      ctx.piece.emits = true;
      return [atRule('import', (isCss ? text : `url(${text})`) + (modifiers ? ` ${mediaQuery(ctx, modifiers)}` : ''))];
    }
    case 'inline': {
      const nodes = readInlineCss(ctx.plan.program.sourceOf(link.path as string));
      ctx.piece.emits = true;
      if (!ctx.destination.addFile || !isPlain(ctx.facts, block) || ctx.facts.of(file).guards) return nodes;
      const node = atRule('import', '');
      ctx.destination.addFile(link.path as string, [pieceOf(nodes)], node, file);
      return [node];
    }
    case 'repeated':
      return importAsComment(statement, '(another import loads it)');
    case 'absent':
      return importAsComment(statement, link.file ? '(each entry loads its own)' : '(there is no such file)');
    case 'missing': {
      const problem = link.url === undefined ? 'The name of the import is not known.' : `Cannot find "${link.url}".`;
      if (link.url === undefined || !isPlain(ctx.facts, block) || isRemote(link.url))
        throw refusal('less/dropped-import', problem);
      warn(ctx, 'less/missing-import', problem);
      return [atRule('import', quoted(link.url.replace(/\.less$/, '')))];
    }
    default: {
      const node = atRule('import', quoted(ctx.destination.urlOf(link, file)));
      ctx.piece.loads = link.file;
      const hides =
        options.reference &&
        link.file &&
        [...filesUnder(link.file, ctx.plan.imports)].some((file) => ctx.facts.of(file).guards?.has('reference'));
      const load = [...(link.file ? releaseFor(ctx, statement, link.file) : []), node];
      if (!hides) return [...pathNote(statement), ...load];
      const flag = ctx.plan.names.invent('by-reference');
      if (!ctx.plan.byReference.has(file)) return [assign(flag, 'true'), ...load, assign(flag, 'false')];
      const outer = ctx.plan.names.invent(statement, 'was-by-reference');
      return [assign(flag, 'false !default'), assign(outer, flag), assign(flag, 'true'), ...load, assign(flag, outer)];
    }
  }
}
