// Matches a pattern in linear time, by a deterministic automaton that is built only as far as texts lead into it.
import { quote, XMLError } from '../../errors/errors.js';
import { type Expression, looksAnchored, type PatternHabits, parsePattern } from '../../patterns/parser.js';
import type { MatchProgress, Pattern } from '../simple-type.js';
import { ACCEPTING, NFA } from './nfa.js';

const ASCII_BITS = 7;
const ASCII = 1 << ASCII_BITS;
const CODE_POINTS = 0x110000;

// The first states, which are always there.
const UNKNOWN = 0;
const FAILED = 1;
const START = 2;

/** What one pattern may remember, in units of about 8 bytes. Past it, all is forgotten and learned again. */
const BUDGET = 1 << 18;
const STATE_COST = 48;
const WIDE_TRANSITION_COST = 6;
/** How many more states than nodes can be alive at once. It bounds the work for each character. */
const MOST_READINGS = 1000;

/** Throws `invalid-schema` if `source` is not a pattern, and `limit-exceeded` if it is too large. */
export function compilePattern(source: string, habits?: PatternHabits): Pattern {
  return new Matcher(source, looksAnchored(source) && !habits?.anchors, parsePattern(source, habits));
}

const NO_TRANSITIONS = new Uint16Array(0);

class Matcher implements Pattern {
  private nfa: NFA | undefined = undefined;
  /** For each state, the states of the NFA that it stands for. */
  private members: (readonly number[])[] = [];
  private accepts: boolean[] = [];
  private readonly statesByHash = new Map<number, number>();
  /** A row for each state, with a column for each ASCII character. */
  private asciiTransitions = NO_TRANSITIONS;
  private readonly wideTransitions = new Map<number, number>();
  private spent = 0;

  constructor(
    readonly source: string,
    readonly hasLiteralAnchors: boolean,
    private readonly expression: Expression,
  ) {}

  matches(text: string): boolean {
    if (this.nfa === undefined) this.forget();
    const last = this.follow(START, text);
    return this.accepts[last];
  }

  // The numbers of states may be forgotten between two pieces, so the progress holds what they stand for.
  advance(progress: MatchProgress | undefined, piece: string): MatchProgress {
    if (this.nfa === undefined) this.forget();
    const last = this.follow(progress ? this.stateOf(progress.states) : START, piece);
    return { isMatch: this.accepts[last], states: this.members[last] };
  }

  private follow(first: number, text: string): number {
    let state = first;
    for (let index = 0; index < text.length && state !== FAILED; index++) {
      let codePoint = text.charCodeAt(index);
      let next: number;
      if (codePoint < ASCII) next = this.asciiTransitions[(state << ASCII_BITS) | codePoint];
      else {
        codePoint = text.codePointAt(index) as number;
        if (codePoint > 0xffff) index++;
        next = this.wideTransitions.get(state * CODE_POINTS + codePoint) ?? UNKNOWN;
      }
      state = next === UNKNOWN ? this.learn(state, codePoint) : next;
    }
    return state;
  }

  private learn(state: number, codePoint: number): number {
    const nfa = this.nfa as NFA;
    const members = nfa.advance(this.members[state], codePoint);
    if (members.length > nfa.nodeCount + MOST_READINGS) {
      const problem = `The pattern ${quote(this.source)} can match this text in more than ${MOST_READINGS} ways at once`;
      throw new XMLError('limit-exceeded', problem, 'In the schema, use * or + in place of a large count.');
    }
    if (this.spent > BUDGET) {
      this.forget();
      return this.stateOf(members);
    }
    const next = this.stateOf(members);
    if (codePoint < ASCII) this.asciiTransitions[(state << ASCII_BITS) | codePoint] = next;
    else {
      this.wideTransitions.set(state * CODE_POINTS + codePoint, next);
      this.spent += WIDE_TRANSITION_COST;
    }
    return next;
  }

  private stateOf(members: readonly number[]): number {
    if (members.length === 0) return FAILED;
    const hash = hashOf(members);
    let state = this.statesByHash.get(hash);
    if (state !== undefined && haveSameMembers(members, this.members[state])) return state;
    state = this.members.push(members) - 1;
    this.accepts.push(members.includes(ACCEPTING));
    this.statesByHash.set(hash, state);
    this.spent += STATE_COST + members.length;
    if (this.asciiTransitions.length <= state * ASCII) {
      const grown = new Uint16Array(2 * state * ASCII);
      grown.set(this.asciiTransitions);
      this.asciiTransitions = grown;
    }
    return state;
  }

  private forget(): void {
    this.nfa ??= new NFA(this.expression);
    this.members = [[], []];
    this.accepts = [false, false];
    this.statesByHash.clear();
    this.asciiTransitions.fill(UNKNOWN);
    this.wideTransitions.clear();
    this.stateOf(this.nfa.start);
    this.spent = 0;
  }
}

/** It does not depend on the order, so a new state costs no sorting. */
function hashOf(members: readonly number[]): number {
  let hash = 0;
  for (const member of members) {
    // A state can have more bits than `imul` takes.
    const mixed = Math.imul((member % 0x7fffffff) + 1, 0x9e3779b1);
    hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return hash;
}

function haveSameMembers(a: readonly number[], b: readonly number[]): boolean {
  const members = new Set(a);
  return a.length === b.length && b.every((member) => members.has(member));
}
