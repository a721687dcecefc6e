// An element as the calls that will write it. All namespaces are declared on the outermost tag, which comes first, so
// the value is gone through before anything is written. An iterable could not be gone through a second time.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import type { XMLError } from '../../errors/errors.js';
import type { Markup } from '../../object/value-kinds.js';
import { ILLEGAL } from '../../syntax/characters.js';
import type { SchemaModel } from '../model/components.js';
import type { PlainProof } from '../validate/plain-proof.js';
import type { BoundName, ChildMember } from './mapping.js';
import { NamespacePlan, type Prefixes } from './namespace-plan.js';
import { type PlacedElement, placeElement } from './placed-element.js';
import type { PendingText } from './value-forms.js';

/** Keys and indexes, one inside the other. */
export type Keys = readonly (string | number)[];
/** The way from an object to a child: just its member's key, an index under that, or else all the keys. */
export type Way = undefined | number | Keys;

/** What is wrong with a key or with the sort of a value. `keys` start at the open element's object. */
export interface RecordedFault {
  readonly error: XMLError;
  readonly keys: Keys;
  readonly attribute: BoundName | undefined;
}

/** An attribute. One that no key asks for has none. */
export type RecordedAttribute = readonly [name: BoundName, text: PendingText, key: string | undefined];

/** A call takes two slots: an element's member and its text if that is all it has, or one of these codes and its data. */
export type Call = ChildMember | number;
/** Its data is a `RecordedAttribute`. */
export const ATTRIBUTE = 0;
/** Its data is a `PendingText`. */
export const TEXT = 1;
/** Its data is the number of elements that end. */
export const END = 2;
const MIXED = 3;
/** Its data is a `PlacedElement`. */
export const ELEMENT = 4;
/** Its data is a template, or another `Markup`. */
export const TEMPLATE = 5;
/** Its data is the `Way` to what the next call writes. It writes nothing. */
export const WAY = 6;
/** Its data is a `RecordedFault`. */
export const FAULT = 7;

const FIRST_PAGE = 64;
const LARGEST_PAGE = 4096;

/** The calls for one element, and the namespaces that they need. */
export class CallList {
  /** Whether the calls can be made a second time to find the keys of a fault. A template may hold a generator. */
  isRepeatable = true;
  hasFaults = false;
  /** Pages spare the copies of one growing array, which gains over 10% on the row `schema.stringify`. */
  private page: unknown[] = new Array(FIRST_PAGE);
  private readonly pages = [this.page];
  /** How much of the last page is filled. */
  private size = 0;
  private readonly plan: NamespacePlan;

  /** `member` is that of the element. `proof` is shown each call for as long as it holds. */
  constructor(
    private readonly model: SchemaModel,
    readonly member: ChildMember | undefined,
    private readonly proof: PlainProof | undefined,
  ) {
    this.plan = new NamespacePlan(model);
  }

  start(member: ChildMember, way: Way): void {
    const name = member.name as BoundName;
    this.plan.needElement(name.namespaceURI);
    if (way !== undefined) this.add(WAY, way);
    this.add(member, undefined);
    if (this.proof?.holds) this.proof.start(name);
  }

  attribute(name: BoundName, text: PendingText, key: string | undefined): void {
    if (name.namespaceURI !== '') this.plan.needAttribute(name.namespaceURI);
    this.add(ATTRIBUTE, [name, this.noted(text), key]);
    if (this.proof?.holds) this.proof.attribute(name, text as string);
  }

  /** Without `keys`, it is the object's `#text`. */
  text(text: PendingText, keys?: Keys): void {
    if (keys !== undefined) this.add(WAY, keys);
    this.add(TEXT, this.noted(text));
    if (this.proof?.holds) this.proof.text(text as string);
  }

  end(): void {
    const { page, size } = this;
    // End tags come several in a row, which one call counts: 5% on the row `schema.stringify`.
    if (size > 0 && page[size - 2] === END) (page[size - 1] as number)++;
    else this.add(END, 1);
    if (this.proof?.holds) this.proof.end();
  }

  /** An element with only text. */
  leaf(member: ChildMember, text: PendingText, way: Way): void {
    const name = member.name as BoundName;
    this.plan.needElement(name.namespaceURI);
    if (way !== undefined) this.add(WAY, way);
    this.add(member, this.noted(text));
    if (this.proof?.holds) this.proof.leaf(name, text as string);
  }

  /** Says that the element just started is mixed, so that any blank in it would be read as its text. */
  mixed(): void {
    this.add(MIXED, undefined);
  }

  markup(markup: Markup, keys: Keys): void {
    const element = placeElement(markup, this.model, this.plan);
    this.dropProof();
    this.add(WAY, keys);
    this.add(element ? ELEMENT : TEMPLATE, element ?? markup);
    if (!element) this.isRepeatable = false;
  }

  fault(fault: RecordedFault): void {
    this.dropProof();
    this.hasFaults = true;
    if (fault.attribute?.namespaceURI) this.plan.needAttribute(fault.attribute.namespaceURI);
    this.add(FAULT, fault);
  }

  /** Leaves it to the validating writer to judge the calls. */
  dropProof(): void {
    if (this.proof) this.proof.holds = false;
  }

  /** Whether XML 1.0 can hold all characters of the texts. It is for calls that a proof holds for. */
  get hasLegalTexts(): boolean {
    const illegal = ILLEGAL['1.0'];
    return this.every((call, data) => {
      const text = call === ATTRIBUTE ? (data as RecordedAttribute)[1] : data;
      return typeof text !== 'string' || illegal.indexIn(text) < 0;
    });
  }

  /** Gives `visit` each call, until that returns false. Returns whether it never did. */
  every(visit: (call: Call, data: unknown) => boolean): boolean {
    for (const page of this.pages) {
      const size = page === this.page ? this.size : page.length;
      for (let at = 0; at < size; at += 2) if (!visit(page[at] as Call, page[at + 1])) return false;
    }
    return true;
  }

  /** What makes the calls where the writer stands, which must be outside a start tag. */
  playerFor(writer: InternalWriter): Player {
    return new Player(writer, this.plan.choose(writer));
  }

  /** Makes all the calls. They must have no fault among them. */
  play(writer: InternalWriter): void {
    const player = this.playerFor(writer);
    for (const page of this.pages) player.playPage(page, page === this.page ? this.size : page.length);
  }

  private add(call: Call, data: unknown): void {
    if (this.size === this.page.length) {
      this.page = new Array(Math.min(4 * this.size, LARGEST_PAGE));
      this.pages.push(this.page);
      this.size = 0;
    }
    const { page, size } = this;
    page[size] = call;
    page[size + 1] = data;
    this.size = size + 2;
  }

  private noted(text: PendingText): PendingText {
    if (typeof text === 'string') return text;
    this.dropProof();
    for (const item of text) if (typeof item !== 'string') this.plan.needElement(item.namespaceURI);
    return text;
  }
}

/** Makes the calls of one list on a writer. */
export class Player {
  /** How many elements of the list are open. */
  private depth = 0;

  constructor(
    private readonly writer: InternalWriter,
    readonly prefixes: Prefixes,
  ) {}

  /** Makes the calls in the first `size` slots of `page`. */
  playPage(page: readonly unknown[], size: number): void {
    const { writer, prefixes } = this;
    let { depth } = this;
    for (let at = 0; at < size; at += 2) {
      const call = page[at] as Call;
      const data = page[at + 1];
      if (typeof call === 'object') {
        const name = prefixes.ofElement(call.name as BoundName);
        if (data !== undefined && depth > 0) writer.writeElement(name, prefixes.spell(data as PendingText));
        else {
          writer.writeStartElement(name);
          if (depth === 0) for (const [prefix, uri] of prefixes.declarations) writer.writeNamespace(prefix, uri);
          if (data === undefined) depth++;
          else writer.writeCharacters(prefixes.spell(data as PendingText)).writeEndElement();
        }
      } else if (call === END) {
        for (let count = data as number; count > 0; count--, depth--) writer.writeEndElement();
      } else if (call === ATTRIBUTE) {
        const [name, text] = data as RecordedAttribute;
        writer.writeAttribute(prefixes.ofAttribute(name), prefixes.spell(text));
      } else if (call === TEXT) writer.writeCharacters(prefixes.spell(data as PendingText));
      else if (call === ELEMENT) (data as PlacedElement).write(writer, depth > 0 ? prefixes : undefined);
      else if (call === TEMPLATE) (data as Markup).writeTo(writer);
      else if (call === MIXED && writer.getProperty('indent') !== undefined) writer.preserveSpace();
    }
    this.depth = depth;
  }
}

/** A `Way` as keys. Text and markup in `#content` have no member. */
export function keysTo(member: ChildMember | undefined, way: Way): Keys {
  if (typeof way === 'object') return way;
  const { key } = member as ChildMember;
  return way === undefined ? [key] : [key, way];
}
