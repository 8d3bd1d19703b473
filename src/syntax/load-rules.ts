/** The rules that load a stylesheet: `@use`, `@forward`, `@import` and `meta.load-css()`. */
import { keywordOf, resolveEscapes } from './at-rules.js';
import { unlessInvalid } from './diagnostics.js';
import { ExpressionParser } from './expression.js';
import { Source } from './source.js';
import type { Node, Slice, Span } from './tree.js';

/** The span is what stands between the quotes, and `text` has its escapes resolved. */
export interface LoadUrl extends Slice {
  /** False for `url(…)`, for an expression, and for a bare URL of the indented syntax. */
  quoted: boolean;
}

export interface UseRule {
  rule: 'use';
  url: LoadUrl;
  /** `*`, the name after `as`, or the one that Sass takes from the URL. */
  namespace: string;
  /** The name after `as`, where there is one. */
  as?: Span;
  /** What follows `with`, with its parentheses. */
  configuration?: Span;
}

export interface ForwardRule {
  rule: 'forward';
  url: LoadUrl;
  /** The name after `as`, without its `*`. */
  prefix?: Slice;
  /** The `show` or `hide` clause. A variable's name has its `$`. */
  filter?: Span & { show: boolean; names: Slice[] };
  configuration?: Span;
}

/** One URL of an `@import`. A `css-import` loads nothing: Sass copies it into the CSS. */
export interface ImportRule {
  rule: 'import' | 'css-import';
  url: LoadUrl;
  /** The media queries, `layer()` or `supports()` after the URL. */
  modifiers?: Span;
}

export interface LoadCssRule {
  rule: 'load-css';
  url: LoadUrl;
  /** The URL is not a plain string, so only running the stylesheet tells it. */
  isComputed: boolean;
  /** The `$with` argument. */
  configuration?: Span;
}

export type LoadRule = UseRule | ForwardRule | ImportRule | LoadCssRule;

const LOAD_CSS = /(?:[\w-]+\.)?load[-_]css(?![\w-])/y;
const CSS_URL = /^https?:\/\/|^\/\/...|.\.css$/;
const BARE_URL = /[^,;\r\n\f]*[^,;\s]/y;

/**
 * What a statement loads: nothing if it is no load rule, or a malformed one. Offsets are into `source`, or without it
 * into `node.params.text`, for a tree that no longer matches its source.
 */
export function loadRulesOf(node: Node, source?: Source): LoadRule[] {
  if (node.type !== 'at-rule') return [];
  const keyword = keywordOf(node);
  const { text } = node.params;
  if (keyword === 'include' ? !/load[-_]css/.test(text) : !/^(?:use|forward|import)$/.test(keyword)) return [];
  const parser = new LoadRuleParser(source ?? new Source(text), source ? node.params : { start: 0, end: text.length });
  return unlessInvalid(() => parser.rules(keyword)) ?? [];
}

/** The namespace that Sass gives a URL. */
export function defaultNamespace(url: string): string {
  return url.replace(/^(?:.*[/:])?_?|\.[^/]*$/g, '');
}

class LoadRuleParser extends ExpressionParser {
  rules(keyword: string): LoadRule[] {
    if (keyword === 'include') return this.#loadCss();
    return keyword === 'import' ? this.#imports() : [keyword === 'use' ? this.#use() : this.#forward()];
  }

  #use(): UseRule {
    const url = this.#quotedUrl();
    const as = this.accept('as') ? this.#slice(() => this.accept('*') || this.name()) : undefined;
    const namespace = as?.text ?? defaultNamespace(url.text);
    return { rule: 'use', url, namespace, as, configuration: this.#configuration() };
  }

  #forward(): ForwardRule {
    const url = this.#quotedUrl();
    const prefix = this.accept('as') ? this.#slice(() => this.name()) : undefined;
    this.accept('*');
    return { rule: 'forward', url, prefix, filter: this.#filter(), configuration: this.#configuration() };
  }

  #imports(): ImportRule[] {
    const rules: ImportRule[] = [];
    do {
      const isFunction = this.peek() !== '' && this.sees(/url\(/iy);
      const url = this.sees(/["']/y) ? this.#quotedUrl() : this.#unquotedUrl(isFunction);
      const modifiers = /^,?$/.test(this.peek()) ? undefined : this.#slice(() => this.#skipModifiers());
      rules.push({ rule: isFunction || modifiers || CSS_URL.test(url.text) ? 'css-import' : 'import', url, modifiers });
    } while (this.accept(','));
    return rules;
  }

  #loadCss(): LoadCssRule[] {
    this.peek();
    if (!this.scan(LOAD_CSS)) return [];
    const { items } = this.argumentList();
    const [url, configuration] = ['url', 'with'].map(
      (keyword, position) => items.find(({ name }, at) => (name ? name === keyword : at === position))?.value,
    );
    if (!url) return [];
    const quoted = url.type === 'string';
    return [
      { rule: 'load-css', url: this.#url(url, quoted), isComputed: !quoted || url.parts.length > 0, configuration },
    ];
  }

  #slice(read: () => unknown): Slice {
    this.peek();
    const start = this.position;
    read();
    return { start, end: this.position, text: this.text.slice(start, this.position) };
  }

  #url(span: Span, quoted: boolean): LoadUrl {
    const [start, end] = quoted ? [span.start + 1, span.end - 1] : [span.start, span.end];
    const written = this.text.slice(start, end);
    return { start, end, quoted, text: quoted ? resolveEscapes(written) : written };
  }

  #quotedUrl(): LoadUrl {
    if (!/["']/.test(this.peek())) throw this.error('syntax/expected-url', 'expected a URL in quotes');
    return this.#url(this.quotedString(), true);
  }

  #unquotedUrl(isFunction: boolean): LoadUrl {
    const start = this.position;
    if (isFunction) {
      this.name();
      if (!this.rawUrl()) this.rawArguments();
    } else if (!this.scan(BARE_URL)) throw this.error('syntax/expected-url', 'expected a URL');
    return this.#url({ start, end: this.position }, false);
  }

  /** A comma after `supports()` or `layer()` starts the next import. One in a list of media queries does not. */
  #skipModifiers(): void {
    let end = this.position;
    for (; this.scan(/(?!and\()[\w-]+(?=\()/iy); this.peek()) end = this.#slice(() => this.rawArguments()).end;
    this.position = /^,?$/.test(this.peek()) ? end : this.text.length;
  }

  #filter(): ForwardRule['filter'] {
    const { start, text } = this.#slice(() => this.scan(/show|hide/y));
    if (text === '') return undefined;
    const names: Slice[] = [];
    do names.push(this.#slice(() => [this.accept('$'), this.name()]));
    while (this.accept(','));
    return { start, end: names[names.length - 1].end, show: text === 'show', names };
  }

  #configuration(): Span | undefined {
    return this.accept('with') && this.peek() === '(' ? this.#slice(() => this.rawArguments()) : undefined;
  }
}
