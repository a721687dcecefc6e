import type { ContentModel, ContentState, SchemaElement } from '../model/components.js';

/**
 * The state of an element after a child that could not come. Its place in the content model could only be guessed,
 * and wrong guesses make a cascade of faults. So it takes any child, and checks each by its name alone.
 */
export class LostState implements ContentState {
  readonly particle = undefined;
  readonly canEnd = true;
  readonly term: SchemaElement | undefined;

  /** The state after the child with this name, which came in the state `before`. */
  constructor(
    private readonly model: ContentModel | undefined,
    namespaceURI: string,
    localName: string,
    private readonly before?: ContentState,
  ) {
    const term = model?.find(namespaceURI, localName);
    // That a wildcard elsewhere would take the name says nothing of what was meant.
    this.term = term?.kind === 'element' ? term : undefined;
  }

  next(namespaceURI: string, localName: string): ContentState {
    // If an unknown child is followed by what was expected in its place, it was only one too many.
    const resumed = this.term === undefined ? this.before?.next(namespaceURI, localName) : undefined;
    return resumed ?? new LostState(this.model, namespaceURI, localName);
  }

  expected(): never[] {
    return [];
  }
}
