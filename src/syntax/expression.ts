import { ExpressionScanner } from './expression-scanner.js';
import { PRECEDENCE } from './expression-tree.js';
import type { Argument, ArgumentList, BinaryOperator, Expression, MapLiteral } from './expression-tree.js';
import { MAX_DEPTH } from './scanner.js';
import { unlessInvalid } from './diagnostics.js';
import type { Source } from './source.js';
import type { Span } from './tree.js';

export * from './expression-tree.js';

const OPERATOR = /[=!<>]=|[=<>+*/%-]|(?:and|or)(?![\w\u0080-\uffff\\-])/y;
const OPERAND_START = /[\w\u0080-\uffff\\([$&"'#+/%-]|\.(?!\.)|!\s*important/iy;
const NEGATIVE_NUMBER = /(?<=\s)-[\d.]/y;
const IMPORTANT = /!\s*important/iy;
const UNICODE_RANGE = /u\+[\da-f?]+(?:-[\da-f]+)?/iy;
const PROGID = /:[a-z.]*(?=\()/iy;
const RAW_FUNCTION = /^(?:type|(?:-\w+-)?(?:element|expression)|-\w+-calc)$/i;
const URL_FUNCTION = /^(?:-\w+-)?url$/i;

/** Parses the whole of a span. Throws a `ConvertError` where it is not one expression. */
export function parseExpression(source: Source, span: Span = { start: 0, end: source.text.length }): Expression {
  const parser = new ExpressionParser(source, span);
  const expression = parser.expression();
  if (parser.peek() !== '')
    throw source.error('syntax/unexpected-text', `unexpected "${parser.peek()}"`, parser.position);
  return expression;
}

/** Reads expressions piece by piece. Each method stops before what it cannot read, such as `!default` or `)`. */
export class ExpressionParser extends ExpressionScanner {
  /** The depth of the tree, in which each operator of `a + b + c` is a level. */
  #depth = 0;
  /** The offsets of the `if(` that proved to be CSS's. Trying each again would double the time with every level. */
  #cssIfs: Set<number> | undefined;

  /** `until` is a sticky pattern that ends the expression between two items, as `through` does in `@for`. */
  expression(until?: RegExp): Expression {
    const first = this.spaceList(until);
    if (this.peek() !== ',') return first;
    const items = [first];
    let end = first.end;
    while (this.accept(',')) {
      end = this.position;
      if (!this.seesOperand()) break;
      items.push(this.spaceList(until));
      end = items[items.length - 1].end;
    }
    return { type: 'list', start: first.start, end, separator: 'comma', items };
  }

  /** An expression up to the next comma. */
  spaceList(until?: RegExp, loosest: BinaryOperator = 'or'): Expression {
    const items: Expression[] = [];
    do items.push(this.#operation(PRECEDENCE[loosest]));
    while (this.seesOperand() && !(until && this.sees(until)));
    if (items.length === 1) return items[0];
    return { type: 'list', start: items[0].start, end: items[items.length - 1].end, separator: 'space', items };
  }

  /** `(…)` of a call, an `@include` or a definition. */
  argumentList(): ArgumentList {
    this.expect('(');
    const start = this.position - 1;
    const items: Argument[] = [];
    while (this.seesOperand()) {
      let value = this.spaceList(undefined, '=');
      const argumentStart = value.start;
      let name: string | undefined;
      if (value.type === 'variable' && this.accept(':')) {
        name = value.name;
        value = this.spaceList(undefined, '=');
      }
      const rest = this.accept('...');
      items.push({ start: argumentStart, end: rest ? this.position : value.end, name, value, rest });
      // The configuration of a `@forward` takes this flag.
      this.accept('!default');
      if (!this.accept(',')) break;
    }
    this.expect(')');
    return { start, end: this.position, items };
  }

  seesOperand(): boolean {
    this.peek();
    return this.sees(OPERAND_START);
  }

  #operation(minimum: number): Expression {
    const depth = this.#depth;
    let left = this.operand();
    for (;;) {
      this.peek();
      const operatorStart = this.position;
      const operator = this.#operator();
      if (operator === undefined || PRECEDENCE[operator] < minimum) {
        this.position = operatorStart;
        this.#depth = depth;
        return left;
      }
      this.#depth++;
      const right = this.#operation(PRECEDENCE[operator] + 1);
      left = { type: 'binary', start: left.start, end: right.end, operator, operatorStart, left, right };
    }
  }

  #operator(): BinaryOperator | undefined {
    // `a -b` and `1 -2` are lists, but `1-2` and `$a -$b` subtract.
    if (this.text[this.position] === '-' && (this.sees(NEGATIVE_NUMBER) || this.seesIdentifier())) return undefined;
    const operator = this.scan(OPERATOR) as BinaryOperator | undefined;
    return operator === '%' && !this.seesOperand() ? undefined : operator;
  }

  /** One value, without the operators or list items that follow it. */
  operand(): Expression {
    if (++this.#depth > 2 * MAX_DEPTH) throw this.error('syntax/too-deep', 'it has too many operators or brackets');
    const char = this.peek();
    const start = this.position;
    switch (char) {
      case '(':
        return this.#parentheses();
      case '[': {
        this.position++;
        const inner = this.seesOperand() ? this.expression() : undefined;
        this.expect(']');
        return { type: 'brackets', start, end: this.position, inner };
      }
      case '$':
        return this.#variable(start, undefined);
      case '"':
      case "'":
        return this.quotedString();
      case '&':
      case '%':
        this.position++;
        return this.textFrom(start, 'word');
      case '#':
        if (this.seesInterpolation()) break;
        this.position++;
        return this.textFrom(start, 'word', this.interpolatedName());
      case '!':
      case 'u':
      case 'U':
        if (this.scan(char === '!' ? IMPORTANT : UNICODE_RANGE)) return this.textFrom(start, 'word');
    }
    if (this.seesIdentifier()) return this.#identifierLike();
    const number = this.number();
    if (number) return number;
    if (char !== '+' && char !== '-' && char !== '/')
      throw this.error('syntax/expected-expression', 'expected an expression');
    this.position++;
    const operand = this.operand();
    return { type: 'unary', start, end: operand.end, operator: char, operand };
  }

  #variable(start: number, namespace: string | undefined): Expression {
    this.position++;
    const name = this.name();
    return { type: 'variable', start, end: this.position, namespace, name };
  }

  #parentheses(): Expression {
    const start = this.position++;
    const inner = this.seesOperand() ? this.expression() : undefined;
    if (inner && this.accept(':')) return this.#map(start, inner);
    this.expect(')');
    return { type: 'parentheses', start, end: this.position, inner };
  }

  #map(start: number, firstKey: Expression): MapLiteral {
    const entries = [{ key: firstKey, value: this.spaceList() }];
    while (this.accept(',') && this.seesOperand()) {
      const key = this.spaceList();
      this.expect(':');
      entries.push({ key, value: this.spaceList() });
    }
    this.expect(')');
    return { type: 'map', start, end: this.position, entries };
  }

  #identifierLike(): Expression {
    const start = this.position;
    const word = this.textFrom(start, 'word', this.interpolatedName());
    const { text: name, parts } = word;
    const next = this.text[this.position];
    if (name === 'not') {
      const operand = this.operand();
      return { type: 'unary', start, end: operand.end, operator: 'not', operand };
    }
    if (next === '.' && parts.length === 0 && this.text[this.position + 1] !== '.') {
      this.position++;
      return this.text[this.position] === '$' ? this.#variable(start, name) : this.#call(start, name, this.name(), []);
    }
    if (next === ':' && /^(?:-\w+-)?progid$/i.test(name) && this.scan(PROGID)) {
      return this.textFrom(start, 'special', this.rawArguments());
    }
    if (next !== '(') return word;
    if (name.toLowerCase() === 'if') return this.#anyIf(start, name);
    const raw = RAW_FUNCTION.test(name) ? this.rawArguments() : URL_FUNCTION.test(name) ? this.rawUrl() : undefined;
    return raw ? this.textFrom(start, 'special', raw) : this.#call(start, undefined, name, parts);
  }

  #call(start: number, namespace: string | undefined, name: string, parts: Expression[]): Expression {
    const list = this.argumentList();
    return { type: 'call', start, end: list.end, namespace, name, parts, arguments: list };
  }

  /** Sass's `if($a, b, c)` where that parses, and else CSS's `if(sass($a): b; else: c)`. */
  #anyIf(start: number, name: string): Expression {
    const [open, depth] = [this.position, this.#depth];
    const call = !this.#cssIfs?.has(start) && unlessInvalid(() => this.#call(start, undefined, name, []));
    if (call) return call;
    (this.#cssIfs ??= new Set()).add(start);
    this.#depth = depth;
    this.position = open + 1;
    const parts: Expression[] = [];
    do {
      if (this.peek() === ')') break;
      this.#condition(parts);
      parts.push(this.expression());
    } while (this.accept(';'));
    this.expect(')');
    return this.textFrom(start, 'special', parts);
  }

  /** Reads a condition of CSS's `if()` and its colon. Only `sass(…)` and interpolation are SassScript there. */
  #condition(parts: Expression[]): void {
    while (!this.accept(':')) {
      if (this.accept('(') || this.accept(')')) continue;
      if (!this.seesIdentifier()) throw this.error('syntax/expected-token', 'expected ":"');
      const word = this.textFrom(this.position, 'word', this.interpolatedName());
      parts.push(...word.parts);
      if (this.text[this.position] !== '(') continue;
      if (word.text === 'sass') {
        this.position++;
        parts.push(this.expression());
      } else if (!/^(?:not|and|or)$/i.test(word.text)) parts.push(...this.rawArguments());
    }
  }
}
