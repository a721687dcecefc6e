import type { InternalCursor } from '../contracts/internal-cursor.js';
import type { TreeBuilder } from '../elements/tree-builder.js';
import type { TreeElement } from '../elements/tree-element.js';
import { quote, XMLError } from '../errors/errors.js';
import { NAVIGATE } from '../navigator/node.js';
import { visitMatchesIn } from '../path/find.js';
import { type CompiledPath, compilePath, type PathNamespaces, pathOfName, type XMLPath } from '../path/path.js';
import { PathMatcher } from '../path/path-matcher.js';
import type { StreamReader } from '../reader/cursors/stream-reader.js';
import { isName, type Name } from '../syntax/names.js';

/** Makes a result of each match on a stream. It is called while the cursor stands at the tag in question. */
export interface MatchBuilder<Result> {
  /** Whether every match has to come by `fromTree`. */
  readonly needsTrees?: boolean;
  /** Whether this element has to come by `fromTree`, even if it is no match. Asked only under `needsTrees`. */
  needsContent?(): boolean;
  /** At the start of each document. */
  restart?(): void;
  /** At the start tag of an element that is not in a match. */
  enter(): void;
  /** At the end tag of such an element. */
  leave(): void;
  /** At text, CDATA or an entity reference that is not in a match. */
  noteText?(): void;
  /** Before `start`, with the first path that leads to the match. */
  notePath?(path: CompiledPath): void;
  /** At the start tag of a match. */
  start(): void;
  /** Reads on in the match while events are buffered. Returns whether its end tag has been read. */
  readOn(): boolean;
  /** The result of the match that has ended. */
  finish(): Result;
  /** At the start tag of an element that is to come by `fromTree`. */
  startTree(): TreeBuilder;
  /**
   * The results of an element that had to be read as a tree, since a predicate asks about its content. `matches` are
   * the outermost ones in it: the element itself, some inside it, or none. `paths` has the first path that leads to each.
   */
  fromTree(tree: TreeElement, matches: readonly TreeElement[], paths: readonly CompiledPath[]): Iterable<Result>;
}

/** Finds the outermost matches of a path among the events that a cursor has buffered, and has them built. */
export class MatchReader<Result> {
  /** The result at which `advance` has stopped. */
  result: Result = undefined as Result;
  private readonly matcher: PathMatcher;
  private isInMatch = false;
  /** The tree of an element that may match, while it is read, and then the results that are left in it. */
  private candidate: TreeBuilder | undefined = undefined;
  private waiting: Iterator<Result> | undefined = undefined;
  /** Whether the candidate is known to match, and so the matcher is past it. */
  private isCandidateMatch = false;

  constructor(
    private readonly cursor: InternalCursor,
    paths: CompiledPath | readonly CompiledPath[],
    private readonly builder: MatchBuilder<Result>,
  ) {
    this.matcher = new PathMatcher([paths].flat(), 'document');
  }

  /** Moves to the next result. Returns false where the cursor has no more events buffered. */
  advance(): boolean {
    const { builder } = this;
    for (;;) {
      if (this.isInMatch) {
        if (!builder.readOn()) return false;
        this.isInMatch = false;
        this.result = builder.finish();
        return true;
      }
      if (this.candidate) {
        if (!this.candidate.readOn()) return false;
        this.decideCandidate(this.candidate.root);
      }
      if (this.waiting) {
        const { done, value } = this.waiting.next();
        this.result = value;
        if (!done) return true;
        this.waiting = undefined;
      }
      if (!this.seek()) return false;
    }
  }

  /** Moves to the start tag of a match or a candidate. */
  private seek(): boolean {
    const { cursor, matcher, builder } = this;
    for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
      if (type === 'startElement') {
        if (matcher.needsContent(cursor) || (builder.needsTrees && builder.needsContent?.()))
          return this.startCandidate(false);
        if (matcher.enter(cursor)) return this.startMatch();
        builder.enter();
      } else if (type === 'endElement') {
        matcher.leave();
        builder.leave();
      } else if (type === 'startDocument') {
        matcher.restart();
        builder.restart?.();
      } else if (type === 'characters' || type === 'cdata' || type === 'entityReference') builder.noteText?.();
    }
    return false;
  }

  private startMatch(): true {
    this.matcher.leave();
    if (this.builder.needsTrees) return this.startCandidate(true);
    this.builder.notePath?.(this.matcher.matches[0]);
    this.builder.start();
    this.isInMatch = true;
    return true;
  }

  private startCandidate(isMatch: boolean): true {
    this.candidate = this.builder.startTree();
    this.isCandidateMatch = isMatch;
    return true;
  }

  private decideCandidate(tree: TreeElement): void {
    const matches = this.isCandidateMatch ? [tree] : [];
    const paths = matches.map(() => this.matcher.matches[0]);
    if (!this.isCandidateMatch) {
      visitMatchesIn(this.matcher, tree[NAVIGATE](), (match) => {
        matches.push(match.toItem() as TreeElement);
        paths.push(this.matcher.matches[0]);
        return 'skip-content';
      });
    }
    this.candidate = undefined;
    this.waiting = this.builder.fromTree(tree, matches, paths)[Symbol.iterator]();
  }
}

/** The path that `caller` was given to look for on a stream. */
export function compileStreamPath(path: XMLPath | Name, namespaces: PathNamespaces, caller: string): CompiledPath {
  if (typeof path === 'string' || Array.isArray(path))
    return compilePath(path as XMLPath, namespaces, { isStreamed: true });
  if (isName(path)) return pathOfName(path, namespaces);
  const advice = 'Give a path, or { namespaceURI, localName }.';
  throw new XMLError('invalid-name', `${caller} cannot look for ${quote(path)}`, advice);
}

/** The result of each match on a stream. It releases the source however it ends. */
export async function* readMatches<Result>(
  reader: StreamReader,
  matches: Pick<MatchReader<Result>, 'advance' | 'result'>,
): AsyncGenerator<Result, void, undefined> {
  try {
    while (await reader.fill()) while (matches.advance()) yield matches.result;
  } finally {
    await reader.close();
  }
}
