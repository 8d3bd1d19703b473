import type { Logger } from 'sass';

/** Reports a warning as Sass would: to the logger, or else on standard error. */
export function warnThrough(logger: Logger | undefined): (message: string) => void {
  return (message) => {
    if (logger?.warn) logger.warn(message, { deprecation: false });
    else process.stderr.write(`WARNING: ${message}\n\n`);
  };
}
