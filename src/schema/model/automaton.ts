// Content models of sequences and choices, as automata whose states and moves are made when a document first needs them.
import type { ContentModel, ContentState, Gap, Particle, SchemaElement, Skip, Wildcard } from './components.js';
import { ContentTree, type Hop, type ModelPosition, reachedBy } from './content-tree.js';
import { addCounts, allowsHop, type Counts, canLeave, countsAfter, initialCounts, isWasteful } from './counts.js';
import { leap } from './gaps.js';
import { NameMap } from './name-map.js';
import { concreteTerms, namesOf } from './substitution.js';
import { allowsNamespace } from './wildcards.js';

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
  /** What may come next, by which of the hops the counts allow. */
  expected?: Map<string, readonly (SchemaElement | Wildcard)[]>;
}

/** The automaton of a particle that is no `xs:all`. */
export class Automaton implements ContentModel {
  readonly start: State;
  readonly tree: ContentTree;
  private readonly elements = new NameMap<Match[]>();
  private readonly wildcards: Match[] = [];
  private readonly exits = new Map<ModelPosition | undefined, Exits>();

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
    const moves = [...movesTo(matches, exits.hops), ...open];
    exits.named.add(matches[0].term as SchemaElement, moves);
    return moves;
  }

  /** The state on entering `match` with fresh counters. */
  entryOf(match: Match): State {
    match.entry ??= new State(this, match, this.exitsOf(match.position), [initialCounts(match.node)], true);
    return match.entry;
  }

  /** The terms to which `hops` lead. */
  termsAfter(hops: readonly Hop[]): (SchemaElement | Wildcard)[] {
    const positions = hops.flatMap((hop) => reachedBy(hop, this.tree.positions));
    return concreteTerms(positions.sort((a, b) => a.node.from - b.node.from).map(({ term }) => term));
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

function movesTo(matches: readonly Match[], hops: readonly Hop[]): Move[] {
  return hops.flatMap((hop) => reachedBy(hop, matches).map((match) => ({ hop, match })));
}

class State implements ContentState {
  readonly term: SchemaElement | Wildcard | undefined;
  readonly particle: Particle | undefined;
  readonly canEnd: boolean;
  /** The states after declared names. Only a state that the automaton keeps has them, so they do not pile up. */
  private readonly successors: NameMap<State> | undefined;
  /** The successor that was last asked for. Records repeat their order, so this saves most look-ups. */
  private lastSuccessor: State | undefined = undefined;
  private lastNamespaceURI = '';
  private lastLocalName = '';

  constructor(
    private readonly automaton: Automaton,
    private readonly match: Match | undefined,
    private readonly exits: Exits,
    private readonly counts: readonly Counts[],
    isKept: boolean,
  ) {
    this.term = match?.term;
    this.particle = match?.node.particle;
    this.canEnd = exits.isEnd && counts.some(canLeaveAll);
    this.successors = isKept ? new NameMap() : undefined;
  }

  next(namespaceURI: string, localName: string): State | undefined {
    if (localName === this.lastLocalName && namespaceURI === this.lastNamespaceURI) return this.lastSuccessor;
    const known = this.successors?.get(namespaceURI, localName);
    if (known === undefined) return this.move(namespaceURI, localName);
    this.lastNamespaceURI = (known.term as SchemaElement).namespaceURI;
    this.lastLocalName = (known.term as SchemaElement).localName;
    this.lastSuccessor = known;
    return known;
  }

  expected(): readonly (SchemaElement | Wildcard)[] {
    const { exits } = this;
    const allowed = exits.hops.map((hop) => this.counts.some((counts) => allowsHop(counts, hop)));
    const key = allowed.join();
    exits.expected ??= new Map();
    const terms = exits.expected.get(key) ?? this.automaton.termsAfter(exits.hops.filter((_, index) => allowed[index]));
    exits.expected.set(key, terms);
    return terms;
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

  private move(namespaceURI: string, localName: string): State | undefined {
    const next = this.take(this.automaton.movesFor(this.exits, namespaceURI, localName));
    if (next?.term?.kind === 'element') this.successors?.add(next.term, next);
    return next;
  }

  /** Unique particle attribution sees to it that all moves which the counts allow lead to one match. */
  private take(moves: readonly Move[]): State | undefined {
    let target: Match | undefined;
    const after: Counts[] = [];
    for (const counts of this.counts) {
      let taken: Hop | undefined;
      for (const { hop, match } of moves) {
        if (!allowsHop(counts, hop) || (target ?? match) !== match) continue;
        const entry = this.automaton.entryOf(match);
        if (match.node.counters === 0) return entry;
        if (taken && isWasteful(counts, hop, taken, entry.counts[0])) continue;
        target = match;
        taken = hop;
        addCounts(after, countsAfter(counts, hop, entry.counts[0]));
      }
    }
    return target && new State(this.automaton, target, this.automaton.entryOf(target).exits, after, false);
  }
}

function canLeaveAll(counts: Counts): boolean {
  return canLeave(counts, 0);
}
