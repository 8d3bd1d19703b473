/** Turns a plan into the text of each file. */
import type { Sheet } from '../../../project/documents.js';
import { append } from '../../../support/remember.js';
import type { Plan } from '../plan/index.js';
import { importsIn, type Unit } from '../read/model.js';
import type { Program } from '../read/program.js';
import { endOf } from '../read/statements.js';
import { ModuleWriter } from './module.js';
import { Names } from './names.js';
import { writeWithImports, writeFacade, writeImportOnly, writeShared, writeUnmigrated } from './other-files.js';
import type { Output } from './routes.js';
import { Style } from './style.js';
import { Urls } from './urls.js';

export interface WriteOptions {
  /** `none` uses modules `as *` where no names clash. */
  namespace?: 'auto' | 'none';
  /** Adds the files that let a library's users go on importing it. */
  keepImport?: boolean;
}

export interface Written {
  /** The new text of each sheet. */
  texts: Map<Sheet, string>;
  /** Each new file, with an absolute path and the sheet whose syntax it has. */
  added: { path: string; text: string; beside: Sheet }[];
  /** Whether a call of `if()` got the newer syntax. */
  hasCssIf: boolean;
  names?: Names;
}

const HEADERS: Partial<Record<NonNullable<Unit['added']>, string>> = {
  part: '// In a file of its own, so that it loads before the files that follow it.',
  definitions: '// In a file of their own, as modules cannot load each other.',
};

export function writeProgram(program: Program, plan: Plan | undefined, options: WriteOptions): Written {
  const written: Written = { texts: new Map(), added: [], hasCssIf: false };
  const onCssIf = (): void => void (written.hasCssIf = true);
  const output = plan && outputFor(plan, options, onCssIf);
  written.names = output?.names;
  const bridged = bridgesWithParts(program, plan);
  for (const unit of program.units) {
    const { sheet, added, isOpaque } = unit;
    const style = new Style(sheet);
    if (!output || (isOpaque && !bridged.has(unit))) {
      if (!added) written.texts.set(sheet, style.withNewlines(writeUnmigrated(program, unit, onCssIf)));
      continue;
    }
    const body = isOpaque
      ? writeWithImports(program, unit, output.urls, onCssIf)
      : added === 'shared'
        ? writeShared(output, unit)
        : added === 'facade'
          ? writeFacade(output, unit)
          : new ModuleWriter(output, unit).write();
    if (!added) written.texts.set(sheet, style.withNewlines(framed(sheet, body)));
    else if (body !== '' || isOpaque) {
      const text = `${[HEADERS[added], body.trimStart()].filter(Boolean).join('\n\n')}\n`;
      written.added.push({ path: unit.path, text: style.withNewlines(text), beside: sheet });
    }
    const importOnly = options.keepImport && !added && !isOpaque ? writeImportOnly(output, unit) : undefined;
    if (importOnly && program.project.sheetsOf(importOnly.path).length === 0)
      written.added.push({ ...importOnly, beside: sheet });
  }
  return written;
}

/** The bridges, and the parts that were split off a file before a bridge took over their import. */
function bridgesWithParts({ units }: Program, plan: Plan | undefined): Set<Unit> {
  const found = new Set(
    units.filter((unit) => unit.added === 'bridge' || plan?.layouts.analysis.decisions.bridges.has(unit)),
  );
  for (const { statements } of found)
    for (const { target } of statements.flatMap(importsIn)) if (target?.added === 'part') found.add(target);
  return found;
}

function outputFor(plan: Plan, { namespace }: WriteOptions, onCssIf: () => void): Output {
  const { layouts } = plan;
  const { analysis } = layouts;
  const indexes = new Map<Unit, Unit[]>();
  const size = (unit: Unit): number => analysis.closureOf(unit).size;
  for (const index of analysis.units.filter((unit) => layouts.isIndex(unit)).sort((a, b) => size(b) - size(a)))
    for (const module of analysis.closureOf(index)) append(indexes, module, index);
  return {
    plan,
    names: new Names(layouts),
    urls: new Urls(analysis.program),
    opensModules: namespace === 'none',
    indexes,
    onCssIf,
  };
}

/** Between what stood before the sheet's first statement and after its last. */
function framed(sheet: Sheet, body: string): string {
  const last = sheet.statements().at(-1);
  if (!last) return sheet.text;
  return (sheet.text.startsWith('\ufeff') ? '\ufeff' : '') + body + sheet.text.slice(endOf(sheet, last));
}
