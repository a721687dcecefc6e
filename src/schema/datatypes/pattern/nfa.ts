// A pattern as a nondeterministic automaton, by Thompson's construction.
import type { CharacterClass } from './character-classes.js';
import type { Expression } from './parser.js';

/** The state in which the whole pattern has matched. */
export const ACCEPTING = 0;

/** States are numbers. Each either takes a character and has one successor, or forks without taking one. */
export class NFA {
  private readonly classes: (CharacterClass | undefined)[] = [undefined];
  private readonly successors: number[] = [-1];
  /** The second way on from a fork. */
  private readonly alternatives: number[] = [-1];
  /** For each state, the last search that reached it. */
  private readonly visits: Float64Array;
  private searches = 0;
  /** The states before the first character. */
  readonly start: readonly number[];

  constructor(expression: Expression) {
    const first = this.build(expression, ACCEPTING);
    this.visits = new Float64Array(this.classes.length);
    this.start = this.closure([first]);
  }

  /** The states that `codePoint` leads to from `states`. */
  step(states: readonly number[], codePoint: number): number[] {
    const reached: number[] = [];
    for (const state of states) if (this.classes[state]?.(codePoint)) reached.push(this.successors[state]);
    return this.closure(reached);
  }

  /** The states that are no forks, among `pending` and all that their forks lead to. */
  private closure(pending: number[]): number[] {
    const search = ++this.searches;
    const states: number[] = [];
    for (let state = pending.pop(); state !== undefined; state = pending.pop()) {
      if (this.visits[state] === search) continue;
      this.visits[state] = search;
      if (this.alternatives[state] < 0) states.push(state);
      else pending.push(this.successors[state], this.alternatives[state]);
    }
    return states;
  }

  /** Adds states that match `expression` and go on at `next`, and returns the first of them. */
  private build(expression: Expression, next: number): number {
    switch (expression.kind) {
      case 'character':
        return this.add(expression.has, next, -1);
      case 'sequence':
        return expression.parts.reduceRight((rest, part) => this.build(part, rest), next);
      case 'choice':
        return expression.parts.map((part) => this.build(part, next)).reduce((a, b) => this.add(undefined, a, b));
      case 'repeat':
        return this.buildRepeat(expression.body, expression.min, expression.max, next);
    }
  }

  private buildRepeat(body: Expression, min: number, max: number, next: number): number {
    let first = next;
    let required = min;
    if (max === Number.POSITIVE_INFINITY) {
      const loop = this.add(undefined, next, next);
      const lastCopy = this.build(body, loop);
      this.successors[loop] = lastCopy;
      first = required-- > 0 ? lastCopy : loop;
    } else {
      // Each optional copy can leave straight for `next`, so that few states are alive at once.
      for (let count = min; count < max; count++) first = this.add(undefined, this.build(body, first), next);
    }
    for (; required > 0; required--) first = this.build(body, first);
    return first;
  }

  private add(has: CharacterClass | undefined, successor: number, alternative: number): number {
    this.successors.push(successor);
    this.alternatives.push(alternative);
    return this.classes.push(has) - 1;
  }
}
