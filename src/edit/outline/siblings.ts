import { SparseTable } from '../tokens/tables.js';
import { Kind, type Token } from '../tokens/tokens.js';
import type { ElementId, Outline } from './outline.js';

/**
 * Leads from one element to the next, over a gap of other nodes. A gap opens at the end of the parent's start tag or
 * of a sibling, and closes at the start of a sibling or the parent's end. Edits can pile up comments and blank lines
 * in one, so both ends of a gap that an edit has touched are remembered.
 */
export class Siblings {
  private readonly closings = new SparseTable<Token>();
  private readonly openings = new SparseTable<Token>();

  constructor(private readonly outline: Outline) {}

  /** The first element in `parent`. */
  first(parent: ElementId): ElementId | undefined {
    return this.elementAt(this.closing(this.outline.tagEnd(parent)));
  }

  /** The element after `element`. */
  next(element: ElementId): ElementId | undefined {
    return this.elementAt(this.closing(this.outline.end(element)));
  }

  /** The first element after a node that is none. */
  after(node: Token): ElementId | undefined {
    return this.elementAt(this.closing(node));
  }

  /** The token that closes the gap which `opening` opens. */
  closing(opening: Token): Token {
    const { tokens } = this.outline;
    let token = this.closings.get(opening) ?? tokens.next(opening);
    while (tokens.kind(token) !== Kind.start && tokens.kind(token) !== Kind.end) token = tokens.next(token);
    return token;
  }

  /** The token that opens the gap which `closing` closes. */
  opening(closing: Token): Token {
    const { tokens } = this.outline;
    let token = this.openings.get(closing) ?? tokens.previous(closing);
    while (tokens.kind(token) !== Kind.tagEnd && tokens.kind(token) !== Kind.end) token = tokens.previous(token);
    return token;
  }

  /** Notes that `elements` are now all the elements between two tokens. Every edit of content must do so. */
  setBetween(opening: Token, closing: Token, elements: readonly ElementId[] = []): void {
    if (elements.length === 0) this.join(opening, closing);
    else {
      this.join(opening, this.outline.start(elements[0]));
      this.join(this.outline.end(elements[elements.length - 1]), closing);
    }
  }

  private join(opening: Token, closing: Token): void {
    this.closings.set(opening, closing);
    this.openings.set(closing, opening);
  }

  private elementAt(closing: Token): ElementId | undefined {
    const { tokens } = this.outline;
    return tokens.kind(closing) === Kind.start ? tokens.owner(closing) : undefined;
  }
}
