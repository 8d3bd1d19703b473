/** The importer half of Sass 1's legacy API. */

export interface LegacyThis {
  options: {
    context: LegacyThis;
    file?: string;
    data?: string;
    /** The working folder and the load paths, joined by the system's path delimiter. */
    includePaths: string;
    precision: 10;
    style: 1;
    indentType: 0 | 1;
    indentWidth: number;
    linefeed: string;
    result: { stats: { start: number; entry: string } };
  };
}

export interface LegacyImporterThis extends LegacyThis {
  fromImport: boolean;
}

export type LegacyImporterResult = { file?: string | null; contents?: string | null } | Error | null;

/** In an asynchronous compile, an importer that returns `undefined` answers through `done`. */
export type LegacyImporter = (
  this: LegacyImporterThis,
  url: string,
  prev: string,
  done: (result: LegacyImporterResult) => void,
) => LegacyImporterResult | void;
