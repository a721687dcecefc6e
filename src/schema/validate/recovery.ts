// How the validator goes on in an element whose children do not fit its content model.
import type {
  ContentModel,
  ContentState,
  Gap,
  SchemaElement,
  SchemaModel,
  Skip,
  Wildcard,
} from '../model/components.js';
import { type Faults, missingChild, missingParticle, unexpectedChild, unknownChild } from './faults.js';
import type { DocumentName, Frame } from './frame.js';

/** Reports the children of one document that are wrong or missing. */
export class ContentRecovery {
  /** If `joinsFaults`, the children of one element that are all in the wrong namespace are one fault. */
  constructor(
    private readonly model: SchemaModel,
    private readonly faults: Faults,
    private readonly joinsFaults: boolean,
  ) {}

  /** Reports a `child` that cannot come in `state`, and gives the state in which its parent goes on. */
  afterWrongChild(frame: Frame, state: ContentState | undefined, child: DocumentName): ContentState {
    const { model, faults } = this;
    const { namespaceURI, localName } = child;
    const site = { frame, child: { namespaceURI, localName } };
    const children = state && frame.type?.kind === 'complex' ? frame.type.children : undefined;
    if (state instanceof LostState) {
      const namesake = children?.findNamesake(localName);
      if (!(namesake && this.joinsFaults)) faults.reportAt(unknownChild(frame, child, namesake), site);
    } else if (faults.isInOrder && state && children) {
      const skip = state.skipTo(namespaceURI, localName);
      if (skip) this.reportGaps(frame, skip.gaps);
      if (skip?.gaps.length) return skip.state;
      const surplus = state instanceof SurplusState ? state : undefined;
      const before = surplus?.before ?? state;
      const [problem, advice, kind, expected] = unexpectedChild(model, frame, before, child);
      const constraint = kind === 'required' ? 'choice' : kind;
      const term = termFor(children, namespaceURI, localName);
      // The rest of a branch that was not chosen, or of a list that is too long, is the same fault.
      const isRepeated =
        constraint === surplus?.constraint && (constraint === 'choice' || (term && term === surplus.term));
      if (!isRepeated) faults.reportAt([problem, advice, constraint, expected], site);
      return new SurplusState(before, term, constraint);
    } else faults.reportAt(unexpectedChild(model, frame, state, child), site);
    return new LostState(children, namespaceURI, localName, state);
  }

  /** Reports an element that ends in a `state` which needs more. */
  reportEarlyEnd(frame: Frame, state: ContentState): void {
    const gaps = this.faults.isInOrder ? state.gapsToEnd() : [];
    if (gaps.length > 0) this.reportGaps(frame, gaps);
    else this.faults.report(missingChild(this.model, frame, state), frame);
  }

  private reportGaps(frame: Frame, gaps: readonly Gap[]): void {
    for (const gap of gaps) {
      const [term] = gap.terms;
      const child = gap.terms.length === 1 && term.kind === 'element' ? term : undefined;
      this.faults.reportAt(missingParticle(this.model, frame, gap), { frame, child });
    }
  }
}

/** What checks a child that is out of place. */
function termFor(model: ContentModel | undefined, namespaceURI: string, localName: string): ContentState['term'] {
  const term = model?.find(namespaceURI, localName);
  // That a wildcard elsewhere would take the name does not say that it was meant, so it asks for no declaration.
  return term?.kind === 'wildcard' && term.processContents === 'strict' ? { ...term, processContents: 'lax' } : term;
}

/** The state after a child that was one too many, among children that are in order. The rest go on from `before`. */
class SurplusState implements ContentState {
  readonly particle = undefined;
  readonly canEnd: boolean;

  constructor(
    readonly before: ContentState,
    readonly term: ContentState['term'],
    readonly constraint: string,
  ) {
    this.canEnd = before.canEnd;
  }

  next(namespaceURI: string, localName: string): ContentState | undefined {
    return this.before.next(namespaceURI, localName);
  }

  expected(): readonly (SchemaElement | Wildcard)[] {
    return this.before.expected();
  }

  skipTo(namespaceURI: string, localName: string): Skip | undefined {
    return this.before.skipTo(namespaceURI, localName);
  }

  gapsToEnd(): readonly Gap[] {
    return this.before.gapsToEnd();
  }
}

/**
 * The state of an element after a child that could not come. Its place in the content model could only be guessed,
 * and wrong guesses make a cascade of faults. So it takes any child that the model has, and checks each by its name.
 */
class LostState implements ContentState {
  readonly particle = undefined;
  readonly canEnd = true;
  readonly term: SchemaElement | Wildcard | undefined;
  /** Where the content stood before the children that the model does not declare. */
  private readonly before: ContentState | undefined;

  /** The state after the child with this name, which came in the state `before`. */
  constructor(
    private readonly model: ContentModel | undefined,
    namespaceURI: string,
    localName: string,
    before?: ContentState,
  ) {
    this.term = termFor(model, namespaceURI, localName);
    if (this.term?.kind !== 'element') this.before = before instanceof LostState ? before.before : before;
  }

  next(namespaceURI: string, localName: string): ContentState | undefined {
    // If an unknown child is followed by what was expected in its place, it was only one too many.
    const resumed = this.before?.next(namespaceURI, localName);
    if (resumed !== undefined) return resumed;
    const next = new LostState(this.model, namespaceURI, localName);
    // Where there can be no children at all, the first of them has said so.
    return next.term !== undefined || this.model === undefined ? next : undefined;
  }

  expected(): never[] {
    return [];
  }

  skipTo(): undefined {
    return undefined;
  }

  gapsToEnd(): never[] {
    return [];
  }
}
