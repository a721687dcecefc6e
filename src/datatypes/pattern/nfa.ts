// A pattern as a nondeterministic automaton, by Thompson's construction. Repeats are counted and not written out, so
// it takes no more memory than its pattern.
import type { CharacterClass } from '../../patterns/character-classes.js';
import type { Expression } from '../../patterns/parser.js';

/** The state in which the whole pattern has matched. */
export const ACCEPTING = 0;

/** A state is the number of a node, plus this much times the counts of the repeats around that node. */
const NODES = 2 ** 24;

/** A counted repeat. The passes that it has finished are one digit of a state. */
interface Counter {
  readonly min: number;
  readonly max: number;
  /** The place value of its digit. */
  readonly unit: number;
  /** How many values its digit has. Without a maximum, counting stops at the minimum. */
  readonly radix: number;
  readonly outer: Counter | undefined;
}

interface PatternNode {
  /** Whether it takes a character, forks without taking one, or ends a pass through its `counter`. */
  readonly kind: 'character' | 'fork' | 'pass';
  readonly has: CharacterClass | undefined;
  readonly next: number;
  /** The second way on from a fork, or the start of another pass. */
  other: number;
  /** The innermost one around it. */
  readonly counter: Counter | undefined;
}

/** The automaton of one pattern. */
export class NFA {
  private readonly nodes: PatternNode[] = [];
  /** The states before the first character. */
  readonly start: readonly number[];

  constructor(expression: Expression) {
    this.add('character', ACCEPTING, ACCEPTING, undefined);
    this.start = this.closure([this.build(expression, ACCEPTING, undefined)]);
  }

  /** As many states as the pattern would have without its counts. */
  get nodeCount(): number {
    return this.nodes.length;
  }

  /** The states that `codePoint` leads to from `states`. */
  advance(states: readonly number[], codePoint: number): number[] {
    const reached: number[] = [];
    for (const state of states) {
      const index = state % NODES;
      const { has, next } = this.nodes[index];
      if (has?.(codePoint)) reached.push(state - index + next);
    }
    return this.closure(reached);
  }

  /** The states that take a character or accept, among `pending` and all that they lead to without one. */
  private closure(pending: number[]): number[] {
    const visited = new Set<number>();
    const leaders = new Leaders();
    const states: number[] = [];
    for (let state = pending.pop(); state !== undefined; state = pending.pop()) {
      const index = state % NODES;
      const counts = state - index;
      const { kind, next, other, counter } = this.nodes[index];
      if (visited.has(state) || !leaders.admit(state, counter)) continue;
      visited.add(state);
      if (kind === 'character') states.push(state);
      else if (kind === 'fork') pending.push(counts + next, counts + other);
      else {
        const { min, max, unit, radix } = counter as Counter;
        const count = countIn(state, counter as Counter);
        if (count + 1 >= min) pending.push(counts - count * unit + next);
        if (count + 1 < max) pending.push(counts + (count + 1 < radix ? unit : 0) + other);
      }
    }
    return states.filter((state) => leaders.admit(state, this.nodes[state % NODES].counter));
  }

  /** Adds nodes that match `expression` and go on at `next`, and returns the first of them. */
  private build(expression: Expression, next: number, counter: Counter | undefined): number {
    switch (expression.kind) {
      case 'character':
        return this.add('character', next, next, counter, expression.has);
      case 'sequence':
        return expression.parts.reduceRight((rest, part) => this.build(part, rest, counter), next);
      case 'choice':
        return expression.parts
          .map((part) => this.build(part, next, counter))
          .reduce((a, b) => this.add('fork', a, b, counter));
      case 'repeat':
        return expression.max === 0 ? next : this.buildRepeat(expression, next, counter);
    }
  }

  private buildRepeat(repeat: Expression & { kind: 'repeat' }, next: number, outer: Counter | undefined): number {
    const { body, max } = repeat;
    const min = canBeEmpty(body) ? 0 : repeat.min;
    const radix = max === Infinity ? min : max;
    const counter = radix > 1 ? { min, max, unit: outer ? outer.unit * outer.radix : NODES, radix, outer } : outer;
    const end = max === 1 ? next : this.add(radix > 1 ? 'pass' : 'fork', next, next, counter);
    const first = this.build(body, end, counter);
    if (max > 1) this.nodes[end].other = first;
    return min === 0 ? this.add('fork', first, next, outer) : first;
  }

  private add(kind: PatternNode['kind'], next: number, other: number, counter?: Counter, has?: CharacterClass): number {
    return this.nodes.push({ kind, has, next, other, counter }) - 1;
  }
}

/**
 * Of two states that differ in one count, and have both reached its minimum, the one with the lower count can match
 * all that the other can. To drop the other keeps the states few under a pattern such as (\w{1,50} ?){1,200}.
 */
class Leaders {
  /** For a counter, and a state without its digit, the lowest count that has come. */
  private readonly lowest = new Map<Counter, Map<number, number>>();

  /** Whether no state that has come is better than this one. */
  admit(state: number, innermost: Counter | undefined): boolean {
    for (let counter = innermost; counter; counter = counter.outer) {
      const count = countIn(state, counter);
      if (count + 1 < counter.min) continue;
      const counts = this.lowest.get(counter) ?? new Map<number, number>();
      const rest = state - count * counter.unit;
      if (count > (counts.get(rest) ?? count)) return false;
      this.lowest.set(counter, counts.set(rest, count));
    }
    return true;
  }
}

function countIn(state: number, { unit, radix }: Counter): number {
  return Math.floor(state / unit) % radix;
}

function canBeEmpty(expression: Expression): boolean {
  if (expression.kind === 'character') return false;
  if (expression.kind === 'repeat') return expression.min === 0 || canBeEmpty(expression.body);
  return expression.kind === 'choice' ? expression.parts.some(canBeEmpty) : expression.parts.every(canBeEmpty);
}
