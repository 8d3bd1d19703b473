/** The stylesheets of a migration, as units whose statements can be moved. */
import path from 'node:path';
import type { Sheet } from '../../../project/documents.js';
import type { Member } from '../../../project/outline.js';
import type { Project } from '../../../project/project.js';
import { documentPathOf } from '../../../project/regions.js';
import { numbered } from '../../../support/numbered.js';
import { append, remember } from '../../../support/remember.js';
import { unlessInvalid } from '../../../syntax/diagnostics.js';
import type { LoadRule } from '../../../syntax/load-rules.js';
import { importsIn, newSite, newStatement, type Import, type Statement, type Unit } from './model.js';
import { statementsOf } from './statements.js';

/** Starts a bridge, which a later run leaves as it is. */
export const BRIDGE_HEADER = '// The imports of packages that do not work as modules yet. Load this file with @use.';

export interface Warning {
  sheet: Sheet;
  offset: number;
  code: `modules/${string}`;
  message: string;
}

/** The file's name without its extension and `_`; for an index file, that of its folder. */
export function stemOf(file: string): string {
  const stem = path.basename(documentPathOf(file)).replace(/^_|\.[^.]*$/g, '');
  return stem === 'index' ? path.basename(path.dirname(file)) : stem;
}

export class Program {
  /** The files that the migration may change, and those that it adds. */
  readonly units: Unit[];
  readonly warnings: Warning[] = [];
  readonly #bySheet = new Map<Sheet | string, Unit>();
  readonly #own: Set<Sheet>;
  readonly #warned = new Set<string>();

  constructor(
    readonly project: Project,
    sheets: Sheet[],
    readonly gainedUse: ReadonlySet<Sheet> = new Set(),
  ) {
    this.#own = new Set(sheets);
    this.units = sheets.map((sheet) => this.#unitOf(sheet));
  }

  isOwn(unit: Unit): boolean {
    return unit.added !== undefined || (this.#bySheet.get(unit.sheet) === unit && this.#own.has(unit.sheet));
  }

  /** Whether the file had a `@use` or `@forward` before its upgrade. */
  wasModule({ sheet }: Unit): boolean {
    return sheet.isModule && !this.gainedUse.has(sheet);
  }

  warn(code: Warning['code'], message: string, sheet: Sheet, offset: number): void {
    const key = `${sheet.path} ${message}`;
    if (!this.#own.has(sheet) || this.#warned.has(key)) return;
    this.#warned.add(key);
    this.warnings.push({ sheet, offset, code, message });
  }

  /** A new partial in the folder of `beside`, under `name` or a free name that starts with it. */
  add(beside: Unit, name: string, added: NonNullable<Unit['added']>): Unit {
    const unit = {
      path: this.#freePath(beside, name),
      sheet: beside.sheet,
      added,
      isOpaque: added === 'bridge',
      statements: [],
    };
    this.units.push(unit);
    return unit;
  }

  #freePath(beside: Unit, name: string): string {
    const folder = path.dirname(beside.path);
    const fileOf = (stem: string): string => path.join(folder, `_${stem}.${beside.sheet.syntax}`);
    const isTaken = (stem: string): boolean =>
      this.project.find(beside.path, `./${stem}`, true) !== undefined ||
      this.units.some((unit) => unit.added && path.dirname(unit.path) === folder && stemOf(unit.path) === stem);
    return fileOf(numbered(name, isTaken));
  }

  /** A new statement of `unit` that imports `target`. */
  importOf(unit: Unit, target: Unit): Statement {
    const statement = newStatement(unit.sheet, 'load');
    statement.load = { type: 'import', rule: 'import', statement, target, isNested: false };
    statement.operations.push(statement.load);
    return statement;
  }

  /** Starts a unit with `$name: null !default`. */
  declare(unit: Unit, member: Member): void {
    const statement = newStatement(unit.sheet, 'variable');
    const site = newSite('write', member, statement);
    site.assignment = { scope: 'top', isDefault: true, value: site, shape: 'null' };
    statement.definition = site;
    statement.operations.push(site);
    const at = unit.statements.findIndex(
      ({ kind, node, load }) => kind !== 'inert' && (load ? load.rule === 'import' : node !== undefined),
    );
    unit.statements.splice(at < 0 ? unit.statements.length : at, 0, statement);
  }

  /** A bridge that has grown is a new file, and takes the name of the old one. */
  dropUnusedBridges(): void {
    const importers = this.importers();
    const used = this.units.filter((unit) => unit.added !== 'bridge' || importers.has(unit));
    this.units.splice(0, Infinity, ...used.filter(({ added }) => added !== 'bridge'));
    for (const bridge of used.filter(({ added }) => added === 'bridge'))
      this.units.push(Object.assign(bridge, { path: this.#freePath(bridge, 'bridge') }));
  }

  /** The rules that load each unit, with the unit that has the rule. */
  importers(): Map<Unit, [Unit, Import][]> {
    const found = new Map<Unit, [Unit, Import][]>();
    for (const unit of this.units) {
      for (const rule of unit.statements.flatMap(importsIn)) if (rule.target) append(found, rule.target, [unit, rule]);
    }
    return found;
  }

  #unitOf(sheet: Sheet): Unit {
    return remember(this.#bySheet, sheet, () => {
      const read = (): Statement[] =>
        statementsOf(sheet, {
          targetsOf: (load) => this.#targetsOf(sheet, load),
          onUnreadable: ({ start }) =>
            this.warn(
              'modules/unreadable-statement',
              'This statement cannot be read, so the names in it are left as they are.',
              sheet,
              start,
            ),
        });
      let statements: Statement[] | undefined;
      return {
        path: sheet.path,
        sheet,
        isOpaque: !this.#own.has(sheet) || sheet.text.includes(BRIDGE_HEADER) || /\.import\.s[ac]ss$/.test(sheet.path),
        // Most files of a package are never loaded.
        get statements() {
          return (statements ??= read());
        },
        set statements(changed) {
          statements = changed;
        },
      };
    });
  }

  #targetsOf(from: Sheet, { url, rule }: LoadRule): Unit[] | undefined {
    const files = this.project.find(from.path, url.text, rule === 'import');
    const isBroken = (sheet: Sheet): boolean => !this.#own.has(sheet) && !unlessInvalid(() => sheet.parse());
    if (files?.some((file) => this.project.sheetsOf(file).some(isBroken))) return undefined;
    return files?.map((file) => {
      const [sheet] = this.project.sheetsOf(file);
      if (sheet) return this.#unitOf(sheet);
      return remember(this.#bySheet, file, () => {
        const css = newStatement(from, 'other');
        css.properties.add('*');
        css.selectors.push(['', '']);
        return { path: file, sheet: from, isOpaque: true, statements: [css] };
      });
    });
  }
}
