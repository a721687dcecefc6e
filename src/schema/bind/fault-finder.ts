// Makes recorded calls one at a time, and keeps track of the keys that each comes from. Valid objects are spared that
// cost: their calls are first made at full speed, and come here only if that fails.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import { type XMLConstraint, XMLError, type XMLErrorCode } from '../../errors/errors.js';
import { CONTENT_KEY, TEXT_KEY } from '../../object/options.js';
import type { FaultSite } from '../validate/faults.js';
import { type Frame, pathOf } from '../validate/frame.js';
import type { SchemaValidator } from '../validate/validator.js';
import {
  ATTRIBUTE,
  type Call,
  type CallList,
  ELEMENT,
  END,
  FAULT,
  type Keys,
  keysTo,
  type Player,
  type RecordedAttribute,
  type RecordedFault,
  TEMPLATE,
  TEXT,
  WAY,
  type Way,
} from './call-list.js';
import { missingKey } from './key-faults.js';
import { type BoundName, type ChildMember, mappingOf, TYPE_KEY } from './mapping.js';
import { ObjectPlace } from './object-place.js';

/** The constraints of the errors that do not come from the validator. The others are about the sort of a value. */
const CONSTRAINTS: Readonly<Partial<Record<XMLErrorCode, XMLConstraint>>> = {
  'invalid-character': 'character',
  unencodable: 'character',
  'duplicate-attribute': 'count',
  'invalid-state': 'count',
  'incomplete-document': 'required',
};
const OF_STRUCTURE: readonly (XMLConstraint | undefined)[] = ['required', 'count', 'choice'];
const OF_IDENTITY: readonly (XMLConstraint | undefined)[] = ['unique', 'reference'];

/** Ends the search, through the validator and the writer, which then takes its call back. */
class EndOfSearch {}

/** `error` as a fault of an object. */
export function withKeys(error: XMLError, keys: Keys, path: string | undefined): XMLError {
  return error.at({ keys, path, constraint: error.constraint ?? CONSTRAINTS[error.code] ?? 'type' });
}

/** Finds the faults of the elements that one call writes, each with its keys. */
export class FaultFinder {
  readonly faults: XMLError[] = [];
  /** The place around the outermost elements. */
  readonly top = new ObjectPlace(undefined, [], undefined);
  private isOver = false;
  private player!: Player;
  private current = this.top;
  private way: Way = undefined;
  /** The validator learns of a start tag only once that is complete. These are the ones that it has yet to see. */
  private unseen: ObjectPlace[] = [];
  /** A place lasts as long as the validator may report its element, as it does for a reference without its ID. */
  private readonly places = new WeakMap<Frame, ObjectPlace>();
  /** The keys of the markup that is being written. */
  private markupKeys: Keys = [];

  /**
   * `around` is the validator's frame of the element in which the writer stands. With `keepsPlaces`, `top` leads
   * to the place of every element afterwards.
   */
  constructor(
    private readonly writer: InternalWriter,
    private readonly around: Frame | undefined,
    private readonly maxErrors: number,
    private readonly keepsPlaces = false,
  ) {
    if (around) this.places.set(around, this.top);
  }

  /** Makes the calls, unless the search is over. `validator` must be one that sees them. */
  play(calls: CallList, validator: SchemaValidator): void {
    if (this.isOver) return;
    this.player = calls.playerFor(this.writer);
    validator.observe({
      isInOrder: true,
      onStart: (frame) => this.placeOf(frame),
      onFault: (error, site) => this.hear(error, site),
    });
    try {
      calls.every((call, data) => this.take(call, data));
    } catch (error) {
      if (!(error instanceof EndOfSearch)) throw error;
    } finally {
      validator.observe({});
    }
    // The calls of a recorder that has met enough faults break off.
    if (this.current !== this.top) this.isOver = true;
  }

  /** The same, with a validator that the writer does not have. An element with a fault is taken back. */
  playAlone(calls: CallList, validator: SchemaValidator): void {
    const count = this.faults.length;
    try {
      this.writer.validated(validator, () => {
        this.play(calls, validator);
        if (this.isOver || this.faults.length > count) throw new EndOfSearch();
      });
    } catch (error) {
      if (!(error instanceof EndOfSearch)) throw error;
    }
  }

  private take(call: Call, data: unknown): true {
    const { current, way } = this;
    this.way = call === WAY ? (data as Way) : undefined;
    if (typeof call === 'object') this.start(call, way, data);
    else if (call === ATTRIBUTE) this.attribute(data as RecordedAttribute);
    else if (call === TEXT) this.text(data, (way as Keys | undefined) ?? [TEXT_KEY]);
    else if (call === END) for (let count = data as number; count > 0; count--) this.end();
    else if (call === ELEMENT || call === TEMPLATE) this.markup(call, data, way as Keys);
    else if (call === FAULT) {
      const { error, keys, attribute } = data as RecordedFault;
      this.refuse(error, current, keys, attribute && this.player.prefixes.ofAttribute(attribute));
      if (keys[0] === TYPE_KEY) current.refuse([]);
    } else this.player.playPage([call, data], 2);
    return true;
  }

  private start(member: ChildMember, way: Way, text: unknown): void {
    const name = this.player.prefixes.ofElement(member.name as BoundName);
    const place = new ObjectPlace(this.current, keysTo(member, way), name);
    place.lacksText = text === undefined && member.mapping.content === 'text';
    if (place.lacksText) place.textKeys = [TEXT_KEY];
    this.current = place;
    this.unseen.push(place);
    this.require(this.attempt(member, undefined));
    if (text === undefined) return;
    this.text(text, []);
    this.end();
  }

  private attribute(recorded: RecordedAttribute): void {
    const [boundName, , key] = recorded;
    const name = this.player.prefixes.ofAttribute(boundName);
    if (key !== undefined) this.current.addAttribute(name, key);
    const error = this.attempt(ATTRIBUTE, recorded);
    if (error === undefined) return;
    this.refuse(error, this.current, this.current.keysOfAttribute(name), name);
    // Were it an ID, its absence would be held against the references to it.
    this.attempt(ATTRIBUTE, [boundName, '', key]);
  }

  private text(text: unknown, keys: Keys): void {
    this.current.textKeys = keys;
    this.current.lacksText = false;
    const error = this.attempt(TEXT, text);
    if (error) this.refuse(error, this.current, keys);
  }

  private end(): void {
    this.require(this.attempt(END, 1));
    this.current = this.current.parent as ObjectPlace;
  }

  private markup(call: Call, markup: unknown, keys: Keys): void {
    this.markupKeys = this.current.textKeys = keys;
    const error = this.attempt(call, markup);
    if (error) {
      this.refuse(error, this.current, keys);
      // What is missing now is what the markup would have been.
      this.current.refuse([]);
    } else if (this.unseen.length === 0) this.writer.completeStartTag();
  }

  /** Makes a call. If the writer refuses it, all that the validator has said of it is taken back too. */
  private attempt(call: Call, data: unknown): XMLError | undefined {
    const { faults } = this;
    const [count, unseen] = [faults.length, [...this.unseen]];
    try {
      if (call === ELEMENT) this.writer.atomically(() => this.player.playPage([call, data], 2));
      else this.player.playPage([call, data], 2);
      return undefined;
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      faults.length = count;
      this.unseen = unseen;
      return error;
    }
  }

  /** Without its start or its end, nothing that follows an element can be written. */
  private require(error: XMLError | undefined): void {
    if (error === undefined) return;
    this.refuse(error, this.current, []);
    this.endSearch();
  }

  /** Takes a fault that the recorder or the writer has found. */
  private refuse(error: XMLError, place: ObjectPlace, keys: Keys, attributeName?: string): void {
    const outer = this.around === undefined ? '' : pathOf(this.around);
    const path = outer + place.path + (attributeName === undefined ? '' : `/@${attributeName}`);
    place.refuse(keys);
    this.add(withKeys(error, place.keysTo(keys), path || undefined));
  }

  /** Takes a fault that the validator has found. */
  private hear(error: XMLError, site: FaultSite): void {
    // If anything is thrown on the writer's fast path, its general path makes the call again.
    if (this.isOver) this.endSearch();
    const place = this.placeOf(site.frame);
    const keys = this.keysOf(error, site, place);
    if (place.isRefused(keys)) return;
    const [key] = keys;
    const lacksChild = error.constraint === 'required' && site.child !== undefined && place.name !== undefined;
    const lacksText = key === TEXT_KEY && place.lacksText && !OF_IDENTITY.includes(error.constraint);
    const isMissing = lacksText || (lacksChild && key !== undefined && key !== CONTENT_KEY);
    this.add(withKeys(isMissing ? missingKey(place, `${key}`) : error, place.keysTo(keys), error.path));
  }

  /** The keys that lead from the place of the fault's element to the value that is wrong or missing. */
  private keysOf({ constraint }: XMLError, site: FaultSite, place: ObjectPlace): Keys {
    const { frame, attributeName, attribute, child } = site;
    if (place.name === undefined && place !== this.top) return [];
    const mapping = frame?.type && mappingOf(frame.type);
    if (attributeName !== undefined) {
      const member = attribute && mapping?.attributes.get(attribute.namespaceURI, attribute.localName);
      return member ? [member.key] : place.keysOfAttribute(attributeName);
    }
    if (child !== undefined) {
      const member = mapping?.children.get(child.namespaceURI, child.localName);
      const isOfMember = member !== undefined && constraint !== 'choice' && constraint !== 'unknown';
      if (isOfMember) return [member.place === 'content' ? CONTENT_KEY : member.key];
      return this.unseen[0]?.ownKeys ?? this.markupKeys;
    }
    const isOfKeyReference = constraint === 'reference' && !frame?.simpleType?.hasReferences;
    return mapping === undefined || isOfKeyReference || OF_STRUCTURE.includes(constraint) ? [] : place.textKeys;
  }

  /** An element that is new to the validator is the first that it had yet to see, or else from markup or the method. */
  private placeOf(frame: Frame | undefined): ObjectPlace {
    if (frame === undefined) return this.top;
    let place = this.places.get(frame);
    if (place === undefined) {
      const parent = frame.parent ? (this.places.get(frame.parent) as ObjectPlace) : this.top;
      const keys = parent === this.current ? this.markupKeys : [];
      const isRecorded = this.unseen[0]?.parent === parent && this.unseen[0].name === frame.name;
      place = (isRecorded ? this.unseen.shift() : undefined) ?? new ObjectPlace(parent, keys, undefined);
      if (this.keepsPlaces) parent.children.push(place);
      this.places.set(frame, place);
    }
    return place;
  }

  private add(fault: XMLError): void {
    if (this.faults.push(fault) >= this.maxErrors) this.endSearch();
  }

  private endSearch(): never {
    this.isOver = true;
    throw new EndOfSearch();
  }
}
