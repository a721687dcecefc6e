// Matches XPath's patterns. Groups and back-references call for backtracking, so its steps are counted.
import { quote, XMLError } from '../errors/errors.js';
import { type CharacterClass, caseVariants } from './character-classes.js';
import { parseXPathPattern, type XPathFlags, type XPathPattern } from './parser.js';

/** The steps that a search of one text may take, and how many more for each of its characters. */
const MOST_STEPS = 20_000_000;
const STEPS_PER_CHARACTER = 200;
/** After this many steps, a search notes the choices that it has tried, so that it tries none twice. */
const STEPS_BEFORE_NOTING = 10_000;
const MOST_NOTES = 2 ** 28;
const LONGEST_TRAIL = 2 ** 25;
const MOST_KNOWN_ANSWERS = 4096;
const LINE_FEED = 0x0a;

/** All the flags of a pattern but `x`. */
export interface MatchFlags extends XPathFlags {
  readonly multiline: boolean;
}

/**
 * A state of the program. `choice` tries `next` and then `other`. `mark` stores the position in a register. `progress`
 * goes to `other` if the position is still that of its register, which ends a repeat of nothing. `greedy` takes from
 * `min` to `max` characters of a class, and its `other`, a `retreat`, gives them back one by one.
 */
class State {
  other: State | undefined = undefined;
  members: CharacterClass | undefined = undefined;
  min = 1;
  max = 1;

  constructor(
    readonly action:
      | 'character'
      | 'greedy'
      | 'retreat'
      | 'choice'
      | 'mark'
      | 'progress'
      | 'backReference'
      | 'start'
      | 'end'
      | 'accept',
    public next: State | undefined,
    /** A register, or the number of a choice. */
    readonly operand = 0,
  ) {}
}

/** A compiled pattern. The registers 2n and 2n + 1 hold the start and the end of the group n, or -1. */
export class Backtracker {
  readonly groups: number;
  /** About the number of its states. */
  readonly size: number;
  readonly first: State;
  registers: number;
  choices = 0;
  hasBackReferences = false;
  private readonly classes = new Map<CharacterClass, CharacterClass>();

  /** Throws as `parsePattern` does. */
  constructor(
    readonly source: string,
    readonly flags: MatchFlags,
  ) {
    const [pattern, groups] = parseXPathPattern(source, flags);
    this.groups = groups;
    this.size = pattern.size;
    this.registers = 2 * groups + 2;
    this.first = this.build(pattern, new State('accept', undefined));
  }

  private build(pattern: XPathPattern, next: State): State {
    switch (pattern.kind) {
      case 'character':
        return this.taking(new State('character', next), pattern.has);
      case 'sequence':
        return pattern.parts.reduceRight((after, part) => this.build(part, after), next);
      case 'choice':
        return pattern.parts.map((part) => this.build(part, next)).reduceRight((later, way) => this.choice(way, later));
      case 'capture': {
        const body = this.build(pattern.body, new State('mark', next, 2 * pattern.group + 1));
        return new State('mark', body, 2 * pattern.group);
      }
      case 'backReference':
        this.hasBackReferences = true;
        return new State('backReference', next, 2 * pattern.group);
      case 'repeat':
        return this.buildRepeat(pattern, next);
      default:
        return new State(pattern.kind, next);
    }
  }

  private taking(state: State, has: CharacterClass): State {
    state.members = this.classes.get(has) ?? withKnownAnswers(has);
    this.classes.set(has, state.members);
    return state;
  }

  private buildRepeat({ body, min, max, isLazy }: XPathPattern & { kind: 'repeat' }, exit: State): State {
    if (body.kind === 'character' && !isLazy) {
      const greedy = new State('greedy', exit, this.choices++);
      greedy.min = min;
      greedy.max = max;
      greedy.other = new State('retreat', exit, greedy.operand);
      return this.taking(greedy, body.has);
    }
    const optional = (more: State): State => (isLazy ? this.choice(exit, more) : this.choice(more, exit));
    let state = exit;
    let copies = min;
    if (max === Infinity) {
      const progress = new State('progress', undefined, this.registers++);
      const round = new State('mark', this.build(body, progress), progress.operand);
      progress.next = optional(round);
      progress.other = exit;
      state = min > 0 ? round : progress.next;
      copies--;
    } else for (let count = min; count < max; count++) state = optional(this.build(body, state));
    for (; copies > 0; copies--) state = this.build(body, state);
    return state;
  }

  private choice(first: State, second: State): State {
    const state = new State('choice', first, this.choices++);
    state.other = second;
    return state;
  }
}

/** The matches of a pattern in one text. */
export class Search {
  /** The registers of the last match. Those of the group 0 are the match itself. */
  readonly registers: number[];
  /** In pairs: a state to go back to and its position, or a register and the value to restore. */
  private readonly trail: (State | number)[] = [];
  private steps = 0;
  private nextCheck = STEPS_BEFORE_NOTING;
  /** A bit for each choice at each position. */
  private tried: Uint8Array | undefined = undefined;

  constructor(
    private readonly pattern: Backtracker,
    private readonly text: string,
  ) {
    this.registers = [];
  }

  /** Finds the first match from `from` on. Throws `limit-exceeded` if that takes too many steps. */
  find(from: number): boolean {
    const { text, pattern, registers, tried } = this;
    for (let index = 0; index < pattern.registers; index++) registers[index] = -1;
    // The choices at the end of the last match were tried, but did not fail.
    for (let bit = from * pattern.choices; tried && bit < (from + 1) * pattern.choices; bit++)
      tried[bit >> 3] &= ~(1 << (bit & 7));
    const last = pattern.first.action === 'start' && !pattern.flags.multiline ? 0 : text.length;
    for (let start = from; start <= last; start += (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1) {
      registers[0] = start;
      if (this.matchesAt(start)) return true;
    }
    return false;
  }

  /** The text of a group in the last match. */
  group(number: number): string {
    const { registers } = this;
    return number > this.pattern.groups || registers[2 * number + 1] < 0
      ? ''
      : this.text.slice(registers[2 * number], registers[2 * number + 1]);
  }

  private matchesAt(start: number): boolean {
    const { text, registers, trail } = this;
    let state = this.pattern.first;
    // A position below 0 is a failure.
    for (let at = start; ; ) {
      if (++this.steps > this.nextCheck) this.check();
      let next = state.next;
      switch (state.action) {
        case 'character':
          at = at < text.length ? pastCharacter(text, at, state.members as CharacterClass) : -1;
          break;
        case 'greedy':
          at = this.takeGreedily(state, at);
          break;
        case 'retreat':
          at = this.retreat(state, at);
          break;
        case 'choice':
          if (trail.length > LONGEST_TRAIL) this.giveUp(`more than ${LONGEST_TRAIL / 2} ways back`);
          if (this.wasTried(state.operand, at)) at = -1;
          else trail.push(state.other as State, at);
          break;
        case 'mark':
          trail.push(state.operand, registers[state.operand]);
          registers[state.operand] = at;
          break;
        case 'progress':
          if (registers[state.operand] === at) next = state.other;
          break;
        case 'backReference':
          at = this.pastRepetition(this.group(state.operand / 2), at);
          break;
        case 'accept':
          registers[1] = at;
          trail.length = 0;
          return true;
        default:
          if (!this.isAtEdge(state.action, at)) at = -1;
      }
      while (at < 0) {
        if (trail.length === 0) return false;
        const value = trail.pop() as number;
        const entry = trail.pop() as State | number;
        if (typeof entry === 'number') registers[entry] = value;
        else {
          next = entry;
          at = value;
        }
      }
      state = next as State;
    }
  }

  /** The position after all that a greedy repeat can take. Under its entry on the trail is the least it must take. */
  private takeGreedily(state: State, start: number): number {
    const { text } = this;
    const { min, max, operand } = state;
    let least = min === 0 ? start : -1;
    let end = start;
    for (let count = 1; count <= max && end < text.length; count++) {
      const past = pastCharacter(text, end, state.members as CharacterClass);
      // Without a most, all ends beyond one that was tried were tried before it.
      if (past < 0 || (max === Infinity && this.isNoted(operand, past))) break;
      end = past;
      if (count === min) least = end;
    }
    this.steps += end - start;
    if (least < 0) return -1;
    if (end > least) this.trail.push(state, least, state.other as State, end);
    return this.wasTried(operand, end) ? -1 : end;
  }

  private retreat(state: State, from: number): number {
    const { trail } = this;
    const at = from - ((this.text.codePointAt(from - 2) ?? 0) > 0xffff ? 2 : 1);
    if (at > (trail[trail.length - 1] as number)) trail.push(state, at);
    else trail.length -= 2;
    return this.wasTried(state.operand, at) ? -1 : at;
  }

  /** A line feed at the very end starts no line. */
  private isAtEdge(edge: 'start' | 'end', at: number): boolean {
    const { text } = this;
    if (!this.pattern.flags.multiline) return at === (edge === 'start' ? 0 : text.length);
    const isAfterBreak = text.charCodeAt(at - 1) === LINE_FEED;
    if (edge === 'start') return at === 0 || (isAfterBreak && at < text.length);
    return at === text.length ? !isAfterBreak : text.charCodeAt(at) === LINE_FEED;
  }

  private pastRepetition(captured: string, start: number): number {
    const { text } = this;
    this.steps += captured.length;
    if (!this.pattern.flags.ignoreCase) return text.startsWith(captured, start) ? start + captured.length : -1;
    let at = start;
    for (const character of captured) {
      const found = text.codePointAt(at);
      if (found === undefined || !caseVariants(found).includes(character.codePointAt(0) as number)) return -1;
      at += found > 0xffff ? 2 : 1;
    }
    return at;
  }

  private isNoted(choice: number, at: number): boolean {
    const bit = at * this.pattern.choices + choice;
    return this.tried !== undefined && (this.tried[bit >> 3] & (1 << (bit & 7))) !== 0;
  }

  private wasTried(choice: number, at: number): boolean {
    const { tried } = this;
    if (tried === undefined) return false;
    const bit = at * this.pattern.choices + choice;
    const before = tried[bit >> 3];
    tried[bit >> 3] |= 1 << (bit & 7);
    return tried[bit >> 3] === before;
  }

  private check(): void {
    const { pattern, text } = this;
    const most = MOST_STEPS + STEPS_PER_CHARACTER * text.length;
    if (this.steps > most) this.giveUp(`more than ${most} steps`);
    const notes = (text.length + 1) * pattern.choices;
    // With a back-reference, whether a choice fails depends on the way to it.
    if (!pattern.hasBackReferences && notes <= MOST_NOTES) this.tried = new Uint8Array((notes >> 3) + 1);
    this.nextCheck = most;
  }

  private giveUp(cost: string): never {
    const problem = `The pattern ${quote(this.pattern.source)} takes ${cost} on ${quote(this.text)}`;
    throw new XMLError('limit-exceeded', problem, 'Write it so that its repeats cannot match the same text.');
  }
}

/** `has`, with its answers kept. A class can be slow to ask, and the limit on steps holds only if each is quick. */
function withKnownAnswers(has: CharacterClass): CharacterClass {
  const answers = new Map<number, boolean>();
  return (codePoint) => {
    let answer = answers.get(codePoint);
    if (answer === undefined) {
      if (answers.size >= MOST_KNOWN_ANSWERS) answers.clear();
      answer = has(codePoint);
      answers.set(codePoint, answer);
    }
    return answer;
  };
}

/** The index after the character at `at`, or -1 if that is not in the class. */
function pastCharacter(text: string, at: number, has: CharacterClass): number {
  const code = text.codePointAt(at) as number;
  return has(code) ? at + (code > 0xffff ? 2 : 1) : -1;
}
