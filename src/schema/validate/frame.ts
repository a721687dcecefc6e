import type { Assessment, ContentState, SchemaElement, SchemaType } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';

/** A name as the document has it. */
export interface DocumentName extends ComponentName {
  /** With its prefix. */
  readonly name: string;
}

/**
 * An open element, with what the schema says of it. It never changes, so the validator goes back to an earlier place
 * in the document by going back to an earlier frame.
 */
export class Frame implements DocumentName {
  readonly name: string;
  readonly namespaceURI: string;
  readonly localName: string;
  /** 1 for a root. */
  readonly depth: number;

  constructor(
    readonly parent: Frame | undefined,
    /** The state of the parent's content after this element. It has the particle that the element matched. */
    readonly parentState: ContentState | undefined,
    name: DocumentName,
    readonly assessment: Assessment,
  ) {
    this.name = name.name;
    this.namespaceURI = name.namespaceURI;
    this.localName = name.localName;
    this.depth = parent === undefined ? 1 : parent.depth + 1;
  }

  get declaration(): Assessment['declaration'] {
    return this.assessment.declaration;
  }

  get type(): Assessment['type'] {
    return this.assessment.type;
  }

  get content(): Assessment['content'] {
    return this.assessment.content;
  }

  get simpleType(): Assessment['simpleType'] {
    return this.assessment.simpleType;
  }
}

/** An element of which nothing is checked. */
export const UNCHECKED: Assessment = {
  declaration: undefined,
  type: undefined,
  content: 'unchecked',
  simpleType: undefined,
  start: undefined,
  needsNothing: false,
};

/** What follows from the declaration and the type of an element. */
export function assessmentOf(declaration: SchemaElement | undefined, type: SchemaType, isNil = false): Assessment {
  const complex = type.kind === 'complex' ? type : undefined;
  const content = isNil ? 'nil' : (complex?.content ?? 'simple');
  const simpleType = type.kind === 'simple' ? type : type.simpleType;
  // Mixed content with a fixed value can have no children (Part 1 §3.3.4, clause 5.2.2.1).
  const hasChildren = content === 'elements' || (content === 'mixed' && declaration?.valueConstraint?.kind !== 'fixed');
  const start = hasChildren ? complex?.children.start : undefined;
  const hasDuties = complex !== undefined && (complex.requiredAttributes.length > 0 || complex.hasDefaultedReferences);
  const needsNothing = !hasDuties && declaration?.identityConstraints.length === 0;
  return { declaration, type, content, simpleType, start, needsNothing };
}

/** The path of an element, or of its attribute: `/order/line/@sku`. */
export function pathOf(frame: Frame | undefined, attributeName?: string): string {
  const names = attributeName === undefined ? [] : [`@${attributeName}`];
  for (let open = frame; open; open = open.parent) names.push(open.name);
  return `/${names.reverse().join('/')}`;
}
