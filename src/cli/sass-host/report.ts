import path from 'node:path';
import { format } from 'node:util';
import { isEmbedded, type Compiler } from '../../compiler/compiler.js';
import { withPathsFromCwd } from '../../compiler/embedded-paths.js';
import type { BuildCallbacks } from '../../host/build/options.js';
import { OutputError, systemReason } from '../../host/build/output.js';
import { messageOf } from '../../host/plugin-error.js';
import { UsageError } from './usage-error.js';

/** The sass command's, which are those of sysexits.h. */
const EXIT_USAGE = 64;
const EXIT_STYLESHEET = 65;
const EXIT_FILE = 66;

/** What the command says, and the exit code that follows from it. */
export class Report {
  exitCode = 0;
  quiet = false;
  trace = false;
  #tidy = (message: string): string => message;

  follow({ sass, quiet }: { sass: Compiler; quiet: boolean }): void {
    this.quiet = quiet;
    this.#tidy = isEmbedded(sass) ? withPathsFromCwd : (message) => message;
    // A logger is not given the text of a warning as Sass lays it out, so the only way to that is through the console.
    if (isEmbedded(sass)) console.error = (...parts) => void process.stderr.write(`${this.#tidy(format(...parts))}\n`);
  }

  status(line: string): void {
    if (!this.quiet) process.stdout.write(`${line}\n`);
  }

  warn(message: string): void {
    if (!this.quiet) process.stderr.write(`WARNING: ${message}\n`);
  }

  error(error: unknown): void {
    const [code, text] = describe(error);
    this.exitCode = Math.max(this.exitCode, code);
    process.stderr.write(`${this.#tidy(text)}\n`);
    if (this.trace && error instanceof Error) {
      process.stderr.write(`${(error.cause instanceof Error ? error.cause : error).stack}\n`);
    }
  }

  /** With `announce`, each file that is written gets a line. */
  callbacks(announce: boolean): BuildCallbacks {
    return {
      onUpdated: ({ input, output }) => {
        if (announce) this.status(`[${timestamp()}] Compiled ${shown(input)} to ${shown(output)}.`);
      },
      onFailed: (_, error) => this.error(error),
      onDeleted: ({ output }) => this.status(`Deleted ${shown(output)}.`),
    };
  }
}

export function shown(file: string): string {
  return path.relative('.', file) || '.';
}

function describe(error: unknown): [code: number, text: string] {
  if (error instanceof UsageError) return [EXIT_USAGE, error.message];
  if (error instanceof OutputError) return [EXIT_FILE, `Error: ${error.message}`];
  const { syscall, path: file } = Object(error) as NodeJS.ErrnoException;
  if (syscall !== undefined) {
    return [
      EXIT_FILE,
      `Error reading ${file === undefined ? 'the input' : shown(file)}: ${systemReason(error as Error)}.`,
    ];
  }
  return [EXIT_STYLESHEET, messageOf(error).replace(/^(Error: )?/, 'Error: ')];
}

function timestamp(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}
