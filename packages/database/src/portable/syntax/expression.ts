import type { Dialect } from '../../database-url.ts';
import { type Token, clausesOf, commaList, is, isName, isQuery, textOf } from './tokens.ts';

export interface Call {
  kind: 'call';
  /** In lower case; empty if it has a schema or quotes, and so is not a standard function. */
  name: string;
  written: string;
  distinct: boolean;
  args: Expression[];
  order?: Token[];
  filter?: Expression;
  over?: Token;
  /** Without parentheses, as `current_date` is. */
  bare?: boolean;
}

/** It is `raw` if its operator, word or literal was written by hand. */
export type Expression = Form & { raw?: boolean };

type Form =
  | { kind: 'opaque'; tokens: Token[] }
  | { kind: 'constant'; token: Token; negated?: boolean }
  | { kind: 'column'; path: Token[] }
  | { kind: 'parens'; items: Expression[] }
  | { kind: 'query'; tokens: Token[] }
  | { kind: 'exists'; tokens: Token[] }
  | { kind: 'logic'; parts: Expression[]; words: string[] }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'like'; operator: string; left: Expression; right: Expression; escape?: Expression }
  | { kind: 'between'; not: boolean; left: Expression; low: Expression; high: Expression }
  | { kind: 'path'; operator: string; left: Expression; step: Expression }
  | { kind: 'cast'; operand: Expression; type: string }
  | { kind: 'case'; subject?: Expression; whens: [Expression, Expression][]; rest?: Expression }
  | Call;

// PostgreSQL's order of binding, from the weakest.
const [NOT, IS, COMPARISON, PATTERN, OTHER, SUM, PRODUCT, POWER, SIGN] = [
  1, 2, 3, 4, 5, 6, 7, 8, 9,
];
const LEVELS = new Map<string, number>([
  ...['=', '==', '<>', '!=', '<', '<=', '>', '>=', '<=>'].map((it) => [it, COMPARISON] as const),
  ...['||', '&', '|', '<<', '>>'].map((it) => [it, OTHER] as const),
  ...['+', '-'].map((it) => [it, SUM] as const),
  ...['*', '/', '%'].map((it) => [it, PRODUCT] as const),
  ['^', POWER],
]);
const SYNONYMS: Record<string, string> = { '==': '=', '!=': '<>' };

/** Thrown at syntax that the parser does not know. */
const UNKNOWN = Symbol('unknown syntax');

/** Never fails: a condition or operand in syntax that it does not know becomes `opaque`. */
export function parseExpression(tokens: Token[], dialect: Dialect): Expression {
  const parts: Token[][] = [[]];
  const words: string[] = [];
  let cases = 0;
  let inBetween = false;
  let raw = false;
  for (const token of tokens) {
    if (is(token, 'case')) cases++;
    else if (cases > 0 && is(token, 'end')) cases--;
    if (cases === 0 && !inBetween && is(token, 'and', 'or')) {
      words.push(token.value);
      raw ||= token.raw;
      parts.push([]);
      continue;
    }
    if (cases === 0 && is(token, 'between', 'and')) inBetween = token.value === 'between';
    parts.at(-1)!.push(token);
  }
  const parsed = parts.map((part): Expression => {
    try {
      return new Parser(part, dialect).whole();
    } catch (error) {
      if (error !== UNKNOWN) throw error;
      return { kind: 'opaque', tokens: part };
    }
  });
  return words.length === 0 ? parsed[0]! : { kind: 'logic', parts: parsed, words, raw };
}

class Parser {
  readonly #tokens: Token[];
  readonly #dialect: Dialect;
  readonly #operators: Token[] = [];
  #at = 0;

  constructor(tokens: Token[], dialect: Dialect) {
    this.#tokens = tokens;
    this.#dialect = dialect;
  }

  whole(): Expression {
    const expression = this.#operation(0);
    if (this.#at < this.#tokens.length) throw UNKNOWN;
    // Each database has its own order for these and among comparisons, and in raw SQL that order holds.
    const odd = this.#operators.find(({ raw, text }) => raw && /^(?:\|\|?|&|\^|<<|>>)$/.test(text));
    const isMixed =
      odd &&
      (is(this.#tokens[0], 'not', '-') || this.#operators.some(({ text }) => text !== odd.text));
    const tests = this.#operators.filter(
      ({ kind, text }) => kind === 'word' || LEVELS.get(text) === COMPARISON,
    );
    const isChained = tests.length > 1 && tests.some(({ raw }) => raw);
    if ((isMixed || isChained) && this.#dialect !== 'postgres') throw UNKNOWN;
    return expression;
  }

  #take(...phrase: string[]): boolean {
    const found = phrase.every((word, step) => is(this.#tokens[this.#at + step], word));
    if (found) this.#at += phrase.length;
    return found;
  }

  #next(): Token {
    const token = this.#tokens[this.#at++];
    if (!token) throw UNKNOWN;
    return token;
  }

  #parse(tokens: Token[]): Expression {
    return parseExpression(tokens, this.#dialect);
  }

  /** Reads as long as the operators bind more strongly than `floor`. */
  #operation(floor: number): Expression {
    let left = this.#prefixed();
    for (;;) {
      const operator = this.#tokens[this.#at];
      const longer = this.#infix(left, floor);
      if (!longer) return left;
      this.#operators.push(operator!);
      left = { ...longer, raw: operator!.raw };
    }
  }

  #prefixed(): Expression {
    const raw = this.#tokens[this.#at]?.raw;
    if (this.#take('not'))
      return { kind: 'unary', operator: 'not', operand: this.#operation(NOT), raw };
    if (!this.#take('-')) return this.#postfixed();
    const operand = this.#operation(SIGN);
    const isNumber = operand.kind === 'constant' && operand.token.kind === 'number';
    if (isNumber && !operand.negated) return { ...operand, negated: true };
    return { kind: 'unary', operator: '-', operand, raw };
  }

  #infix(left: Expression, floor: number): Expression | undefined {
    if (floor < IS && this.#take('is')) {
      const not = this.#take('not') ? ' not' : '';
      const operator = `is${not}${this.#take('distinct', 'from') ? ' distinct from' : ''}`;
      return { kind: 'binary', operator, left, right: this.#operation(IS) };
    }
    const pattern = floor < PATTERN ? this.#pattern(left) : undefined;
    if (pattern) return pattern;

    const token = this.#tokens[this.#at];
    if (token?.kind !== 'symbol') return undefined;
    const isOwn = this.#dialect === 'postgres' && /^(?!=>$)[-+*/<>=~!@#%^&|?]+$/.test(token.text);
    const level = isOwn && token.text === '<=>' ? OTHER : LEVELS.get(token.text);
    if ((level ?? (isOwn ? OTHER : 0)) <= floor) return undefined;
    this.#at++;
    const operator = SYNONYMS[token.text] ?? token.text;
    return { kind: 'binary', operator, left, right: this.#operation(level ?? OTHER) };
  }

  #pattern(left: Expression): Expression | undefined {
    const not = is(this.#tokens[this.#at], 'not');
    const word = this.#tokens[this.#at + Number(not)];
    if (!is(word, 'in', 'like', 'ilike', 'between')) return undefined;
    this.#at += not ? 2 : 1;
    const operator = (not ? 'not ' : '') + word!.value;
    if (word!.value === 'in') return { kind: 'binary', operator, left, right: this.#primary() };
    const right = this.#operation(PATTERN);
    if (word!.value !== 'between') {
      const escape = this.#take('escape') ? this.#operation(PATTERN) : undefined;
      return { kind: 'like', operator, left, right, escape };
    }
    if (!this.#take('and')) throw UNKNOWN;
    return { kind: 'between', not, left, low: right, high: this.#operation(PATTERN) };
  }

  #postfixed(): Expression {
    const first = this.#tokens[this.#at];
    let left = this.#primary();
    if (!/^(?:opaque|column|parens|query)$/.test(left.kind)) left.raw = first!.raw;
    for (;;) {
      const { text: operator = '', raw } = this.#tokens[this.#at] ?? {};
      if (this.#take('->') || this.#take('->>')) {
        const negated = this.#take('-');
        const step = this.#primary();
        const isConstant = step.kind === 'constant';
        if (isConstant ? is(this.#tokens[this.#at], '::') : negated) throw UNKNOWN;
        left = {
          kind: 'path',
          operator,
          left,
          raw,
          step: isConstant ? { ...step, negated, raw } : step,
        };
      } else if (this.#take('::')) {
        const type = [this.#next()];
        while (is(this.#tokens[this.#at], '(', '[', 'precision')) type.push(this.#next());
        left = { kind: 'cast', operand: left, type: textOf(type), raw: true };
      } else {
        return left;
      }
    }
  }

  #primary(): Expression {
    const token = this.#next();
    const isValue = ['string', 'number', 'parameter'].includes(token.kind);
    if (isValue || is(token, 'null', 'true', 'false')) return { kind: 'constant', token };
    if (token.kind === 'other') return { kind: 'opaque', tokens: [token] };
    if (is(token, '(')) {
      if (isQuery(token.inner)) return { kind: 'query', tokens: token.inner };
      return { kind: 'parens', items: commaList(token.inner).map((item) => this.#parse(item)) };
    }
    if (is(token, 'case')) return this.#case();
    if (!isName(token)) throw UNKNOWN;

    const path = [token];
    while (this.#take('.')) path.push(this.#next());
    if (!path.every(isName)) throw UNKNOWN;
    if (is(this.#tokens[this.#at], '(')) return this.#call(path, this.#next().inner);
    if (path.length > 1 || !is(token, 'current_timestamp', 'current_date')) {
      return { kind: 'column', path };
    }
    return {
      kind: 'call',
      name: token.value,
      written: token.text,
      distinct: false,
      args: [],
      bare: true,
    };
  }

  #call(path: Token[], inner: Token[]): Expression {
    const name = path.length === 1 && path[0]!.kind === 'word' ? path[0]!.value : '';
    if (name === 'exists') {
      if (!isQuery(inner)) throw UNKNOWN;
      return { kind: 'exists', tokens: inner };
    }
    if (name === 'cast') {
      const as = inner.findLastIndex((token) => is(token, 'as'));
      if (as < 1) throw UNKNOWN;
      const type = textOf(inner.slice(as + 1));
      return { kind: 'cast', operand: this.#parse(inner.slice(0, as)), type };
    }
    const written = textOf(path);
    const call: Call = {
      kind: 'call',
      name,
      written,
      distinct: is(inner[0], 'distinct'),
      args: [],
    };
    // The `in` of position() is no test.
    if (isQuery(inner) || name === 'position') {
      call.args = [{ kind: 'opaque', tokens: inner }];
    } else {
      const [list, order, more] = clausesOf(inner.slice(Number(call.distinct)), ['order by']);
      if (more) throw UNKNOWN;
      call.args = commaList(list!.body).map((item) => this.#parse(item));
      call.order = order?.body;
    }
    if (this.#take('filter')) {
      const [where, ...condition] = this.#next().inner;
      if (!is(where, 'where')) throw UNKNOWN;
      call.filter = this.#parse(condition);
    }
    if (this.#take('over')) call.over = this.#next();
    return call;
  }

  #case(): Expression {
    const subject = is(this.#tokens[this.#at], 'when') ? undefined : this.#casePart();
    const whens: [Expression, Expression][] = [];
    while (this.#take('when')) {
      const condition = this.#casePart();
      if (!this.#take('then')) throw UNKNOWN;
      whens.push([condition, this.#casePart()]);
    }
    const rest = this.#take('else') ? this.#casePart() : undefined;
    if (whens.length === 0 || !this.#take('end')) throw UNKNOWN;
    return { kind: 'case', subject, whens, rest };
  }

  #casePart(): Expression {
    const start = this.#at;
    for (let depth = 0; depth > 0 || !is(this.#tokens[this.#at], 'when', 'then', 'else', 'end');) {
      const token = this.#next();
      if (is(token, 'case')) depth++;
      else if (is(token, 'end')) depth--;
    }
    return this.#parse(this.#tokens.slice(start, this.#at));
  }
}
