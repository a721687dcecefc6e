// Content models of sequences and choices, as automata whose states and moves are made when a document first needs them.
import type {
  Assessment,
  ContentModel,
  ContentState,
  Gap,
  Particle,
  SchemaElement,
  Skip,
  Wildcard,
} from './components.js';
import { ContentTree, type Hop, keyOfHops, type ModelPosition, reachedBy } from './content-tree.js';
import { addCounts, allowsHop, type Counts, canLeave, countsAfter, initialCounts, isWasteful } from './counts.js';
import { leap } from './gaps.js';
import { NameMap } from './name-map.js';
import { concreteTerms, namesOf } from './substitution.js';
import { allowsNamespace } from './wildcards.js';

/** Each child costs the square of the places that ambiguous content is followed at. Later ones lose to these. */
const MOST_RIVALS = 16;

/** How many terms an automaton keeps for its messages. */
const MOST_TERMS_KEPT = 200_000;
const MOST_COUNTED_STATES = 64;

/** A position with what a child matches there: an element with substitutes has a match for each. */
interface Match extends ModelPosition {
  readonly position: ModelPosition;
  /** The state on entering it with fresh counters, which is its only state if it has none. */
  entry: State | undefined;
}

/** A way from a position to a match. */
interface Move {
  readonly hop: Hop;
  readonly match: Match;
}

/** What all states at one position share. */
interface Exits {
  readonly hops: readonly Hop[];
  readonly isEnd: boolean;
  /** The moves to wildcards. */
  readonly open: readonly Move[];
  /** The moves for each declared name that has come, those to wildcards included. */
  readonly named: NameMap<readonly Move[]>;
}

/** The automaton of a particle that is no `xs:all`. */
export class Automaton implements ContentModel {
  readonly start: State;
  readonly tree: ContentTree;
  private readonly elements = new NameMap<Match[]>();
  private readonly wildcards: Match[] = [];
  private readonly exits = new Map<ModelPosition | undefined, Exits>();
  private readonly termsByHops = new Map<string, readonly (SchemaElement | Wildcard)[]>();
  private termsKept = 0;
  private countedStates = 0;

  constructor(particle: Particle) {
    this.tree = new ContentTree(particle);
    for (const position of this.tree.positions) {
      const { node, term, beginsUpTo } = position;
      if (term.kind === 'wildcard') this.wildcards.push({ node, term, beginsUpTo, position, entry: undefined });
      else {
        for (const element of namesOf(term)) {
          this.elements.obtain(element, () => []).push({ node, term: element, beginsUpTo, position, entry: undefined });
        }
      }
    }
    this.start = new State(this, undefined, this.exitsOf(undefined), [[]], true);
  }

  find(namespaceURI: string, localName: string): SchemaElement | Wildcard | undefined {
    const match = this.elements.get(namespaceURI, localName)?.[0];
    return (match ?? this.wildcards.find((wildcard) => takes(wildcard, namespaceURI)))?.term;
  }

  findNamesake(localName: string): SchemaElement | undefined {
    return this.elements.getNamesake(localName)?.[0].term as SchemaElement | undefined;
  }

  /** All that a child of this name could match, the declared elements first. */
  matchesOf(namespaceURI: string, localName: string): Match[] {
    const declared = this.elements.get(namespaceURI, localName) ?? [];
    return [...declared, ...this.wildcards.filter((wildcard) => takes(wildcard, namespaceURI))];
  }

  /** The moves that a child of this name may make. Only declared names are kept, so that memory is bounded. */
  movesFor(exits: Exits, namespaceURI: string, localName: string): readonly Move[] {
    const known = exits.named.get(namespaceURI, localName);
    if (known !== undefined) return known;
    const open = exits.open.filter(({ match }) => takes(match, namespaceURI));
    const matches = this.elements.get(namespaceURI, localName);
    if (matches === undefined) return open;
    const moves = [...movesTo(matches, exits.hops, MOST_RIVALS), ...open];
    exits.named.add(matches[0].term as SchemaElement, moves);
    return moves;
  }

  /** The state on entering `match` with fresh counters. */
  entryOf(match: Match): State {
    match.entry ??= new State(this, match, this.exitsOf(match.position), [initialCounts(match.node)], true);
    return match.entry;
  }

  /** Whether there is room to keep a state with counters. Small counts, as of address lines, are the usual ones. */
  keepsOneMore(): boolean {
    return this.countedStates++ < MOST_COUNTED_STATES;
  }

  /** The terms to which `hops` lead. It is mostly the same list again, so that many faults at one place cost little. */
  termsAfter(hops: readonly Hop[]): readonly (SchemaElement | Wildcard)[] {
    const key = keyOfHops(hops);
    let terms = this.termsByHops.get(key);
    if (terms !== undefined) return terms;
    const positions = hops.flatMap((hop) => reachedBy(hop, this.tree.positions));
    terms = concreteTerms(positions.sort((a, b) => a.node.from - b.node.from).map(({ term }) => term));
    if (this.termsKept > MOST_TERMS_KEPT) {
      this.termsByHops.clear();
      this.termsKept = 0;
    }
    this.termsKept += terms.length;
    this.termsByHops.set(key, terms);
    return terms;
  }

  private exitsOf(position: ModelPosition | undefined): Exits {
    let exits = this.exits.get(position);
    if (exits === undefined) {
      const hops = this.tree.hopsFrom(position);
      const isEnd = this.tree.canEndAfter(position);
      exits = { hops, isEnd, open: movesTo(this.wildcards, hops), named: new NameMap() };
      this.exits.set(position, exits);
    }
    return exits;
  }
}

function takes({ term }: Match, namespaceURI: string): boolean {
  return allowsNamespace(term as Wildcard, namespaceURI);
}

function movesTo(matches: readonly Match[], hops: readonly Hop[], most?: number): Move[] {
  return hops.flatMap((hop) => reachedBy(hop, matches, most).map((match) => ({ hop, match })));
}

class State implements ContentState {
  readonly term: SchemaElement | Wildcard | undefined;
  readonly particle: Particle | undefined;
  readonly canEnd: boolean;
  assessment: Assessment | undefined = undefined;
  /** The states after declared names. Only a state that the automaton keeps has them, so they do not pile up. */
  private readonly successors: NameMap<State | Rivals> | undefined;
  /** The successor that was last asked for. It saves 8% of the benchmark's row `validate` on `entries`. */
  private lastSuccessor: State | Rivals | undefined = undefined;
  private lastNamespaceURI = '';
  private lastLocalName = '';

  constructor(
    private readonly automaton: Automaton,
    readonly match: Match | undefined,
    private readonly exits: Exits,
    private readonly counts: readonly Counts[],
    isKept: boolean,
  ) {
    this.term = match?.term;
    this.particle = match?.node.particle;
    this.canEnd = exits.isEnd && counts.some(canLeaveAll);
    this.successors = isKept ? new NameMap() : undefined;
  }

  next(namespaceURI: string, localName: string): State | Rivals | undefined {
    if (localName === this.lastLocalName && namespaceURI === this.lastNamespaceURI) return this.lastSuccessor;
    const known = this.successors?.get(namespaceURI, localName);
    if (known === undefined) return this.move(namespaceURI, localName);
    this.lastNamespaceURI = (known.term as SchemaElement).namespaceURI;
    this.lastLocalName = (known.term as SchemaElement).localName;
    this.lastSuccessor = known;
    return known;
  }

  expected(): readonly (SchemaElement | Wildcard)[] {
    const hops = this.exits.hops.filter((hop) => this.counts.some((counts) => allowsHop(counts, hop)));
    return this.automaton.termsAfter(hops);
  }

  skipTo(namespaceURI: string, localName: string): Skip | undefined {
    const { automaton } = this;
    const [counts] = this.counts;
    const matches = automaton.matchesOf(namespaceURI, localName);
    for (const match of matches) {
      // A declared child that comes once too often is not meant for a wildcard further on.
      if (match.term.kind !== matches[0].term.kind) break;
      const way = leap(automaton.tree, this.match?.node, counts, match.node);
      if (way === undefined) continue;
      const entry = automaton.entryOf(match);
      const after = [countsAfter(counts, way.hop, entry.counts[0])];
      return { gaps: way.gaps, state: new State(automaton, match, entry.exits, after, false) };
    }
    return undefined;
  }

  gapsToEnd(): readonly Gap[] {
    return leap(this.automaton.tree, this.match?.node, this.counts[0], undefined)?.gaps ?? [];
  }

  /** This state with the counts of `other` too, which is at the same match. */
  joined(other: State): State {
    const counts = [...this.counts];
    for (const more of other.counts) addCounts(counts, more);
    return new State(this.automaton, this.match, this.exits, counts, false);
  }

  private move(namespaceURI: string, localName: string): State | Rivals | undefined {
    const moves = this.automaton.movesFor(this.exits, namespaceURI, localName);
    const next = moves.length === 1 ? this.take(moves, moves[0].match) : this.takeAny(moves);
    if (next?.term?.kind === 'element') this.successors?.add(next.term, next);
    return next;
  }

  /** Unless the schema is lenient, unique particle attribution sees to it that the counts allow one match at most. */
  private takeAny(moves: readonly Move[]): State | Rivals | undefined {
    const allowed = moves.filter(({ hop }) => this.counts.some((counts) => allowsHop(counts, hop)));
    const targets = [...new Set(allowed.map(({ match }) => match))].sort(byPrecedence).slice(0, MOST_RIVALS);
    return settle(targets.flatMap((target) => this.take(allowed, target) ?? []));
  }

  private take(moves: readonly Move[], target: Match): State | undefined {
    const entry = this.automaton.entryOf(target);
    const after: Counts[] = [];
    for (const counts of this.counts) {
      let taken: Hop | undefined;
      for (const { hop, match } of moves) {
        if (match !== target || !allowsHop(counts, hop)) continue;
        if (match.node.counters === 0) return entry;
        if (taken && isWasteful(counts, hop, taken, entry.counts[0])) continue;
        taken = hop;
        addCounts(after, countsAfter(counts, hop, entry.counts[0]));
      }
    }
    if (after.length === 0) return undefined;
    return new State(
      this.automaton,
      target,
      entry.exits,
      after,
      this.successors !== undefined && this.automaton.keepsOneMore(),
    );
  }
}

/** In ambiguous content, a declared element wins over a wildcard, and else the first particle. */
function byPrecedence(a: Match, b: Match): number {
  return Number(a.term.kind === 'wildcard') - Number(b.term.kind === 'wildcard') || a.node.from - b.node.from;
}

/** The state that wins among `states`, with those that would check the child in the same way. */
function settle(states: readonly State[]): State | Rivals | undefined {
  if (states.length <= 1) return states[0];
  const byMatch = new Map<Match, State>();
  for (const state of states)
    byMatch.set(state.match as Match, byMatch.get(state.match as Match)?.joined(state) ?? state);
  const matches = [...byMatch.keys()].sort(byPrecedence);
  const checkOf = ({ term }: Match): unknown => (term.kind === 'element' ? term.type : term.processContents);
  const alike = matches.filter((match) => checkOf(match) === checkOf(matches[0])).slice(0, MOST_RIVALS);
  const kept = alike.map((match) => byMatch.get(match) as State);
  return kept.length === 1 ? kept[0] : new Rivals(kept);
}

/** The places at which ambiguous content may stand, the winner first. Later children decide, as in (a, b) | (a, c). */
class Rivals implements ContentState {
  readonly term: State['term'];
  readonly particle: Particle | undefined;
  readonly canEnd: boolean;

  constructor(readonly states: readonly State[]) {
    this.term = states[0].term;
    this.particle = states[0].particle;
    this.canEnd = states.some(({ canEnd }) => canEnd);
  }

  next(namespaceURI: string, localName: string): ContentState | undefined {
    const successors = this.states.map((state) => state.next(namespaceURI, localName));
    return settle(successors.flatMap((next) => (next instanceof Rivals ? next.states : (next ?? []))));
  }

  expected(): (SchemaElement | Wildcard)[] {
    return [...new Set(this.states.flatMap((state) => state.expected()))];
  }

  skipTo(namespaceURI: string, localName: string): Skip | undefined {
    const skips = this.states.flatMap((state) => state.skipTo(namespaceURI, localName) ?? []);
    return skips.sort((a, b) => a.gaps.length - b.gaps.length)[0];
  }

  gapsToEnd(): readonly Gap[] {
    return this.states.map((state) => state.gapsToEnd()).sort((a, b) => a.length - b.length)[0];
  }
}

function canLeaveAll(counts: Counts): boolean {
  return canLeave(counts, 0);
}
