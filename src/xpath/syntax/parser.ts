// The grammar of expressions (XPath 2.0 §A.1). Under 1.0 it also takes what only that version allows (§I.1).
import { isInteger } from '../../datatypes/numbers.js';
import { checkNesting } from '../errors.js';
import { castText } from '../values/cast.js';
import type { Atomic } from '../values/items.js';
import { type Dialect, FUNCTIONS_NAMESPACE } from './dialect.js';
import {
  ANY_DEPTH,
  ANY_NODE,
  type ArithmeticOperator,
  AXES,
  type Axis,
  type ComparisonOperator,
  type Expression,
  type SequenceType,
} from './expression.js';
import { Scanner } from './scanner.js';
import { TypeParser } from './type-parser.js';

/** The operators, from those that bind least (§A.4). Only 1.0 tells the two rows of comparisons apart. */
const PRECEDENCE = [
  'or',
  'and',
  '= != eq ne lt le gt ge is << >>',
  '< <= > >=',
  'to',
  '+ -',
  '* div idiv mod',
  '| union',
  'intersect except',
  'instance',
  'treat',
  'castable',
  'cast',
];
const LEVELS = new Map(PRECEDENCE.flatMap((row, level) => row.split(' ').map((operator) => [operator, level])));
const EQUALITY = 2;
const RELATION = 3;
const RANGE = 4;
const UNION = 7;
const INSTANCE = 9;

const GENERAL_COMPARISONS: Readonly<Record<string, ComparisonOperator>> = {
  '=': 'eq',
  '!=': 'ne',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
};
const RESERVED_NAMES = ['if', 'item', 'empty-sequence', 'typeswitch'];
const STEP_STARTS = ['@', '.', '..', '(', '$'];

/** The syntax tree of an expression. Throws `invalid-path`. */
export function parseExpression(text: string, dialect: Dialect): Expression {
  const scanner = new Scanner(text);
  const expression = new Parser(scanner, dialect).expression();
  scanner.finish('an operator or the end');
  return expression;
}

/** A sequence type that stands alone. Throws `invalid-path`. */
export function parseSequenceType(text: string, dialect: Dialect): SequenceType {
  const scanner = new Scanner(text);
  const type = new TypeParser(scanner, dialect).sequenceType();
  scanner.finish('the end');
  return type;
}

class Parser {
  private readonly types: TypeParser;
  private readonly isVersion1: boolean;
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    dialect: Dialect,
  ) {
    this.types = new TypeParser(scanner, dialect);
    this.isVersion1 = dialect.version === '1.0';
  }

  expression(): Expression {
    const operands = this.list();
    return operands.length === 1 ? operands[0] : { kind: 'sequence', operands };
  }

  private list(): Expression[] {
    const operands = [this.single()];
    while (this.scanner.skip(',')) operands.push(this.single());
    return operands;
  }

  private single(): Expression {
    const { scanner } = this;
    const { token } = scanner;
    checkNesting(++this.depth);
    let expression: Expression;
    if ((token === 'for' || token === 'some' || token === 'every') && scanner.isBefore('$')) {
      scanner.advance();
      expression = this.binding(token);
    } else expression = token === 'if' && scanner.isBefore('(') ? this.conditional() : this.operation(0);
    this.depth--;
    return expression;
  }

  private binding(kind: 'for' | 'some' | 'every'): Expression {
    const { scanner } = this;
    checkNesting(++this.depth);
    scanner.expect('$');
    const name = this.types.name('');
    scanner.expect('in');
    const source = this.single();
    const hasMore = scanner.skip(',');
    if (!hasMore) scanner.expect(kind === 'for' ? 'return' : 'satisfies');
    const body = hasMore ? this.binding(kind) : this.single();
    this.depth--;
    return { kind, name, source, body };
  }

  private conditional(): Expression {
    const { scanner } = this;
    scanner.advance();
    scanner.expect('(');
    const condition = this.expression();
    scanner.expect(')');
    scanner.expect('then');
    const whenTrue = this.single();
    scanner.expect('else');
    return { kind: 'if', condition, whenTrue, whenFalse: this.single() };
  }

  /** The precedence of the operator that stands here, or -1. */
  private level(): number {
    const level = LEVELS.get(this.scanner.token) ?? -1;
    return level === RELATION && !this.isVersion1 ? EQUALITY : level;
  }

  /** Operands with operators between them, none of which binds less than `lowest`. */
  private operation(lowest: number): Expression {
    let left = this.unary();
    let highest = Infinity;
    for (let level = this.level(); level >= lowest && level <= highest; level = this.level()) {
      left = level >= INSTANCE ? this.typed(left) : this.binary(left, level);
      const isChained = level !== RANGE && level < INSTANCE && (level !== EQUALITY || this.isVersion1);
      highest = isChained ? level : level - 1;
    }
    return left;
  }

  private binary(left: Expression, level: number): Expression {
    const operator = this.scanner.advance();
    const right = this.operation(level + 1);
    switch (operator) {
      case 'or':
      case 'and':
      case '|':
      case 'union': {
        const operands = [left, right];
        while (this.level() === level) {
          this.scanner.advance();
          operands.push(this.operation(level + 1));
        }
        return { kind: operator === '|' ? 'union' : operator, operands };
      }
      case 'intersect':
      case 'except':
        return { kind: operator, left, right };
      case 'to':
        return { kind: 'range', left, right };
      case 'is':
      case '<<':
      case '>>':
        return { kind: 'nodeComparison', operator, left, right };
    }
    if (level > RELATION) return { kind: 'arithmetic', operator: operator as ArithmeticOperator, left, right };
    const general = GENERAL_COMPARISONS[operator];
    if (general) return { kind: 'generalComparison', operator: general, left, right };
    return { kind: 'valueComparison', operator: operator as ComparisonOperator, left, right };
  }

  private typed(operand: Expression): Expression {
    const { scanner, types } = this;
    const word = scanner.advance();
    scanner.expect(word === 'instance' ? 'of' : 'as');
    const at = scanner.start;
    if (word === 'cast' || word === 'castable') {
      return { kind: word, operand, type: types.castType(), isOptional: scanner.skip('?'), at };
    }
    return { kind: word === 'treat' ? word : 'instanceOf', operand, type: types.sequenceType() };
  }

  private unary(): Expression {
    const { scanner } = this;
    if (scanner.token !== '-' && scanner.token !== '+') return this.path();
    let isNegative = false;
    while (scanner.token === '-' || scanner.token === '+') if (scanner.advance() === '-') isNegative = !isNegative;
    const operands = [this.path()];
    // In 1.0 a union binds more than a sign does.
    while (this.isVersion1 && this.level() === UNION) {
      scanner.advance();
      operands.push(this.path());
    }
    return { kind: 'unary', isNegative, operand: operands.length > 1 ? { kind: 'union', operands } : operands[0] };
  }

  private path(): Expression {
    const { scanner } = this;
    const steps: Expression[] = [scanner.token === '/' || scanner.token === '//' ? { kind: 'root' } : this.step()];
    while (scanner.token === '/' || scanner.token === '//') {
      if (scanner.advance() === '//') steps.push(ANY_DEPTH);
      else if (steps.length === 1 && steps[0].kind === 'root' && !this.isAtStep()) break;
      steps.push(this.step());
    }
    return steps.length === 1 ? steps[0] : { kind: 'path', steps };
  }

  private isAtStep(): boolean {
    const { kind, token } = this.scanner;
    return kind === 'sign' ? STEP_STARTS.includes(token) : kind !== 'end';
  }

  private step(): Expression {
    const { scanner, types } = this;
    if (scanner.skip('..')) return { kind: 'step', axis: 'parent', test: ANY_NODE, predicates: this.predicates() };
    const axis = this.axis();
    if (axis === undefined) {
      const base = this.primary();
      return scanner.token === '[' ? { kind: 'filter', base, predicates: this.predicates() } : base;
    }
    const test = types.nodeTest(axis === 'attribute' || axis === 'namespace' ? axis : 'element');
    return { kind: 'step', axis, test, predicates: this.predicates() };
  }

  /** The axis of the step that starts here, or `undefined` for a primary expression. */
  private axis(): Axis | undefined {
    const { scanner } = this;
    const { token } = scanner;
    if (scanner.kind !== 'name') return scanner.skip('@') ? 'attribute' : undefined;
    if (scanner.isBefore('::')) {
      const axis =
        AXES.find((each) => each === token) ?? scanner.unexpected('an axis', `Use one of ${AXES.join(', ')}.`);
      scanner.advance();
      scanner.advance();
      return axis;
    }
    if (this.types.isAtKindTest()) return token.endsWith('attribute') ? 'attribute' : 'child';
    return scanner.isBefore('(') ? undefined : 'child';
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.scanner.skip('[')) {
      predicates.push(this.expression());
      this.scanner.expect(']');
    }
    return predicates;
  }

  private primary(): Expression {
    const { scanner } = this;
    const at = scanner.start;
    if (scanner.kind === 'string') return { kind: 'literal', value: scanner.readString() };
    if (scanner.kind === 'number') return { kind: 'literal', value: this.number() };
    if (scanner.kind === 'name') return this.call();
    if (scanner.skip('$')) return { kind: 'variable', name: this.types.name(''), at };
    if (scanner.skip('.')) return { kind: 'contextItem' };
    if (!scanner.skip('(')) scanner.unexpected('a step or a value');
    const inner: Expression = scanner.token === ')' ? { kind: 'sequence', operands: [] } : this.expression();
    scanner.expect(')');
    return inner;
  }

  private number(): Atomic {
    const { scanner } = this;
    const { end } = scanner;
    const text = scanner.advance();
    if (this.isVersion1) return Number(text);
    if (scanner.kind === 'name' && scanner.start === end && scanner.token[0] !== '*') scanner.unexpected('a space');
    return castText(text, isInteger(text) ? 'integer' : /e/i.test(text) ? 'double' : 'decimal');
  }

  private call(): Expression {
    const { scanner } = this;
    const at = scanner.start;
    if (RESERVED_NAMES.includes(scanner.token)) scanner.unexpected('a step or a value', 'Put an "if" in parentheses.');
    const name = this.types.name(FUNCTIONS_NAMESPACE);
    scanner.expect('(');
    const operands = scanner.token === ')' ? [] : this.list();
    scanner.expect(')');
    return { kind: 'call', name, operands, at };
  }
}
