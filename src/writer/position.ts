import type { StartTag } from '../contracts/emitter.js';
import type { ValuePart } from '../contracts/internal-cursor.js';
import type { KnownName } from '../name-cache/known-name.js';
import type { GivenAttribute } from '../namespaces/prefix-choice.js';
import type { Prolog } from './prolog.js';

/**
 * Where a document stands. Both paths work on this one record. A call changes nothing that an earlier state
 * of it points to, so a shallow copy is enough to come back to that state after the call has failed.
 */
export interface Position {
  prolog: Prolog;
  /** Whether the emitter has had `startDocument`, and `endDocument`. */
  hasStarted: boolean;
  hasEnded: boolean;
  /** Whether the top level has an element, or in a fragment any text. */
  hasContent: boolean;
  /** Whether raw markup, which is not read, may have held the root. */
  mayHaveRawRoot: boolean;
  /** Whether the options have work to do where the prolog ends. */
  needsPrologEnd: boolean;

  /** The innermost element, also while its start tag is open. */
  element: OpenElement;
  tag: TagState;
  /** The last attribute of the open start tag. */
  attributes: Attribute | undefined;
  /** Whether `preserveSpace` was called while the start tag was open. */
  preservesSpace: boolean;
  /** Where the fast path has begun to write the open start tag ahead of time, or -1. */
  draftStart: number;

  /** What holds inside the innermost element whose start tag is complete. */
  content: InheritedState;
  /** Bytes that wait for the next ones, to fill a group of base64. */
  carry: Uint8Array | undefined;
  /** Text that waits for the next piece, to share its CDATA section. */
  heldText: string;
  /** The depth at which the innermost `atomically` began, or -1. */
  floor: number;
}

/** A shallow copy. Every call of the general path makes one, and this gains 5% over a spread on indented HTML. */
export function copyOf(at: Position): Position {
  return {
    prolog: at.prolog,
    hasStarted: at.hasStarted,
    hasEnded: at.hasEnded,
    hasContent: at.hasContent,
    mayHaveRawRoot: at.mayHaveRawRoot,
    needsPrologEnd: at.needsPrologEnd,
    element: at.element,
    tag: at.tag,
    attributes: at.attributes,
    preservesSpace: at.preservesSpace,
    draftStart: at.draftStart,
    content: at.content,
    carry: at.carry,
    heldText: at.heldText,
    floor: at.floor,
  };
}

/** No start tag is open. */
export const NO_TAG = 0;
/** The start tag of the innermost element can still take attributes. */
export const START_TAG = 1;
/** The same, for an element that ends with its tag. */
export const EMPTY_TAG = 2;
/** One of the three above. */
export type TagState = typeof NO_TAG | typeof START_TAG | typeof EMPTY_TAG;

/** What an element passes down to its content. */
export interface InheritedState {
  /** The event that carries its text. */
  readonly textEvent: 'text' | 'cdata' | 'raw';
  /** The number of the last prefix that was made up for it or for an element around it. */
  readonly generated: number;
  /** What the checks of the method remember. */
  readonly context: unknown;
}

/** An element on the stack. The one at the bottom has the depth 0, and stands for the top level. */
export class OpenElement {
  /** Its complete start tag. An element that the fast path wrote has none until the general path needs it. */
  tag: StartTag | undefined = undefined;
  /** The state to go back to at its end. An element that the fast path wrote changes none. */
  outer: InheritedState | undefined = undefined;
  /** Whether the method leaves it out, so that the validator does not see it. */
  isDropped = false;
  private child: OpenElement | undefined = undefined;

  constructor(
    readonly parent: OpenElement,
    /** The fast path swaps it for the same name with its bytes. */
    public name: KnownName,
    readonly depth: number,
  ) {}

  /**
   * A child that needs an end call. They all share one object, which gains 8% on writing records. No copy of a
   * `Position` has the child before, since a call that can be undone never ends an outer element and starts another.
   */
  nextChild(name: KnownName): OpenElement {
    const { child } = this;
    if (child === undefined) {
      this.child = new OpenElement(this, name, this.depth + 1);
      return this.child;
    }
    child.name = name;
    child.tag = child.outer = undefined;
    child.isDropped = false;
    return child;
  }
}

/** An attribute or a declaration of the open start tag, and with `previous` all before it. */
export interface Attribute extends GivenAttribute {
  readonly previous: Attribute | undefined;
  readonly count: number;
  /** The name as a parser of the output will see it. */
  readonly parsedName: string;
  readonly parts: readonly ValuePart[] | undefined;
}

/** The attribute after `previous`. */
export function nextAttribute(
  previous: Attribute | undefined,
  name: KnownName,
  value: string,
  isBoolean: boolean,
  parsedName = name.name,
  parts?: readonly ValuePart[],
): Attribute {
  return {
    previous,
    count: previous === undefined ? 1 : previous.count + 1,
    name,
    value,
    isBoolean,
    parsedName,
    parts,
  };
}

/** The number of elements that need an end call. */
export function depthOf({ element, tag }: Position): number {
  return tag === EMPTY_TAG ? element.depth - 1 : element.depth;
}

/** A path is cut at its start past this length, since all the names together might not fit in a string. */
const LONGEST_PATH = 1 << 24;

/** The path of the open element. `inTag` is what follows the name of the open start tag, if the fault is there. */
export function pathOf({ element, tag }: Position, inTag: string | undefined): string {
  const names: string[] = [];
  if (tag === START_TAG || (tag === EMPTY_TAG && inTag !== undefined)) names.push(element.name.name + (inTag ?? ''));
  let length = 0;
  for (let at = tag === NO_TAG ? element : element.parent; at.depth > 0; at = at.parent) {
    const name = at.tag?.name ?? at.name.encoded.name;
    length += name.length + 1;
    if (length > LONGEST_PATH) return `…/${names.reverse().join('/')}`;
    names.push(name);
  }
  return `/${names.reverse().join('/')}`;
}
