import { countLeading } from '../../support/sorted.js';

/** A place in a source, counted from 1. */
export interface Place {
  file: string | undefined;
  line: number;
  column: number;
}

export interface ConvertWarning extends Place {
  /** The cause and what to do, without the place. */
  message: string;
}

/** `file:line:column` */
export function formatPlace({ file, line, column }: Place): string {
  return `${file ?? 'input'}:${line}:${column}`;
}

/** Input that cannot be converted. `message` is the place, then the reason. */
export class ConvertError extends Error implements Place {
  override readonly name = 'ConvertError';
  readonly file: string | undefined;
  readonly line: number;
  readonly column: number;
  readonly reason: string;

  constructor(reason: string, place: Place) {
    super(`${formatPlace(place)}: ${reason}`);
    this.reason = reason;
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
  }
}

/** A text and what was found in it. Nodes hold offsets; lines are counted only when a message needs one. */
export class Source {
  readonly warnings: ConvertWarning[] = [];
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly file?: string,
  ) {}

  place(offset: number): Place {
    const starts = (this.lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\r\n?|\n/g), (m) => m.index + m[0].length),
    ]);
    const line = Math.max(
      1,
      countLeading(starts, (start) => start <= offset),
    );
    return { file: this.file, line, column: offset - starts[line - 1] + 1 };
  }

  error(reason: string, offset: number): ConvertError {
    return new ConvertError(reason, this.place(offset));
  }

  warn(message: string, offset: number): void {
    this.warnings.push({ ...this.place(offset), message });
  }
}
