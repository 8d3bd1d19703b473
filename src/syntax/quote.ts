import { quoteCss } from '../support/css-text.js';

/** A Sass string with exactly this content. */
export function quote(text: string): string {
  return quoteCss(text).replaceAll('#{', '\\#{');
}

/** SassScript that puts this text into the CSS as it is, on one line. */
export function verbatim(text: string): string {
  return `#{${quote(text.replaceAll('\\\n', '').replace(/\n\s*/g, ' '))}}`;
}

/** A `/*` comment in which Sass interpolates nothing. A backslash is no escape there. */
export function inertComment(text: string): string {
  return text.replaceAll('#{', '#{"#"}{');
}

/** Text for a selector or a custom property, where only `#{` means something to Sass. */
export function withoutInterpolation(text: string): string {
  return text.replace(/\\[^]|#\{/g, (found) => (found === '#{' ? '#{"#"}{' : found));
}
