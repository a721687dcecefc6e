import { type Encoded, encode } from '../engine/encoded.js';
import { intern } from '../engine/strings.js';
import { quote, XMLError } from '../errors/errors.js';
import { isQualifiedName } from '../syntax/names.js';

/** A qualified name as it stands in the output. */
export interface EncodedName {
  /** `<a`, `</a>` and ` a="`. */
  readonly startTag: Encoded;
  readonly endTag: Encoded;
  readonly attribute: Encoded;
  readonly name: string;
  readonly prefix: string;
  /** One bit that depends on the local name, so names whose bits differ cannot be duplicates. */
  readonly bit: number;
  /** A hash from 0 to 255, for the small caches of a writer. */
  readonly slot: number;
}

/** The longest name that can be written. A pattern overflows its stack on a name of several million characters. */
const LONGEST_NAME = 2 ** 20;
const LONGEST_CACHED = 256;
const MOST_CACHED = 2048;
const RECENT_SLOT_BITS = 10;
/** After this many names that were not found, each hash gets another slot. */
const SLOT_LIFE = 4096;
const MOST_VARIANTS = 8;
/** Engines copy shorter substrings, so those keep nothing alive. */
const SHORTEST_SLICE = 13;

/** Stands for the bytes of a name that is too long to keep, or whose prefix is not chosen yet. */
export const NOT_ENCODED: EncodedName = encodeName('', '');

/** A name as a call gave it, checked. All writers share these objects, and only the two cache links ever change. */
export class KnownName {
  /** The prefix that an attribute of this name declares, if it is a namespace declaration. */
  readonly declares: string | undefined;
  /** Whether it is encoded, and no namespace binding bears on how it is written. */
  readonly isSimple: boolean;
  /** The name that was looked up after this one, the last time. */
  next: KnownName | undefined = undefined;
  /** The list of the ways in which this local name was given with a namespace. */
  private variant: KnownName | undefined = undefined;

  constructor(
    /** The name with its prefix, if the call gave one. */
    readonly name: string,
    /** `undefined` leaves the choice to the writer. */
    readonly prefix: string | undefined,
    readonly localName: string,
    /** `undefined` for a name as typed, which takes whatever its prefix is bound to. */
    readonly namespaceURI: string | undefined,
    readonly encoded: EncodedName = NOT_ENCODED,
    readonly isCached = false,
  ) {
    const isTyped = namespaceURI === undefined;
    this.declares = isTyped && name === 'xmlns' ? '' : isTyped && prefix === 'xmlns' ? localName : undefined;
    this.isSimple = isTyped && prefix === '' && this.declares === undefined && encoded !== NOT_ENCODED;
  }

  /** This local name in `uri`, asked for with the prefix `requested` and written with `chosen`, if that is cached. */
  variantFor(requested: unknown, uri: string, chosen: string): KnownName | undefined {
    for (let name = this.variant; name !== undefined; name = name.variant) {
      if (name.namespaceURI === uri && name.prefix === requested && name.encoded.prefix === chosen) return name;
    }
    return undefined;
  }

  addVariant(requested: string | undefined, uri: string, chosen: string): KnownName {
    const { localName } = this;
    const { encoded, name: written, prefix } = findName(qualify(chosen, localName)) ?? this;
    const name = new KnownName(
      requested ? written : localName,
      requested && prefix,
      localName,
      intern(uri),
      prefix === chosen ? encoded : NOT_ENCODED,
    );
    let count = 0;
    for (let other = this.variant; other !== undefined; other = other.variant) count++;
    if (count < MOST_VARIANTS) name.variant = this.variant;
    this.variant = name;
    return name;
  }
}

/** Stands where there is no name yet. */
export const NO_NAME: KnownName = new KnownName('', '', '', undefined);

/** Shared by all writers, so that a small document does not pay for its names again. */
let cache = new Map<string, KnownName>();
let learned = 0;
/** The hashes of some names that were lately not found. */
let recent: Int32Array | undefined;

/** The name that `text` is as typed, or `undefined` if it is none. */
export function findName(text: unknown): KnownName | undefined {
  return cache.get(text as string) ?? learnName(text);
}

function learnName(text: unknown): KnownName | undefined {
  if (typeof text !== 'string' || text.length > LONGEST_NAME || !isQualifiedName(text)) return undefined;
  const isShort = text.length <= LONGEST_CACHED;
  // Once the cache has been full, a name has to come twice to get in, so that one-off names cannot push out the others.
  const isCached = isShort && (++learned <= MOST_CACHED || comesAgain(text));
  const name = isCached && text.length >= SHORTEST_SLICE ? intern(text) : text;
  const colon = name.indexOf(':');
  const prefix = colon < 0 ? '' : isCached ? intern(name.slice(0, colon)) : name.slice(0, colon);
  const encoded = isShort ? encodeName(name, prefix) : NOT_ENCODED;
  const known = new KnownName(name, prefix, name.slice(colon + 1), undefined, encoded, isCached);
  if (!isCached) return known;
  if (cache.size >= MOST_CACHED) {
    // Without this, one name that is still in use would keep all later ones alive through its link.
    for (const old of cache.values()) old.next = undefined;
    cache = new Map();
  }
  cache.set(name, known);
  return known;
}

/** Whether `name` was lately not found. A `Set` in place of the table is 5% slower where every element has a new name. */
function comesAgain(name: string): boolean {
  const hash = hashOf(name, 0);
  // With fixed slots, two names that share one would keep each other out for good.
  const multiplier = Math.imul(2 * Math.floor(learned / SLOT_LIFE) + 1, 0x9e3779b1);
  const slot = Math.imul(hash, multiplier) >>> (32 - RECENT_SLOT_BITS);
  recent ??= new Int32Array(1 << RECENT_SLOT_BITS);
  const isRecent = recent[slot] === hash;
  recent[slot] = hash;
  return isRecent;
}

function hashOf(name: string, start: number): number {
  let hash = 0;
  for (let at = start; at < name.length; at++) hash = (hash * 31 + name.charCodeAt(at)) & 0x3fffffff;
  return hash;
}

function encodeName(name: string, prefix: string): EncodedName {
  const hash = hashOf(name, prefix ? prefix.length + 1 : 0) % 7417;
  return {
    startTag: encode('<', name, ''),
    endTag: encode('</', name, '>'),
    attribute: encode(' ', name, '="'),
    name,
    prefix,
    bit: 1 << (hash % 29),
    slot: (hash + name.length) & 0xff,
  };
}

/** A qualified name from its parts. */
export function qualify(prefix: string, localName: string): string {
  return prefix === '' ? localName : `${prefix}:${localName}`;
}

/** The name that `text` is as typed. */
export function requireName(text: unknown): KnownName {
  return findName(text) ?? invalidName(text, 'name');
}

/** `text`, which must be a name without a colon. `role` says what it names, for the message. */
export function requireNCName(text: unknown, role: string): string {
  const known = findName(text);
  return known?.prefix === '' ? known.name : invalidName(text, role);
}

function invalidName(text: unknown, role: string): never {
  if (typeof text === 'string' && text.length > LONGEST_NAME) {
    throw new XMLError('limit-exceeded', `A name can have at most ${LONGEST_NAME} characters`, 'Shorten it.');
  }
  const colons = role === 'name' ? ', and one colon after a prefix' : '';
  const advice =
    role === 'name' && typeof text === 'string' && text.includes('://')
      ? 'For a name in a namespace, give { namespaceURI, localName }.'
      : `Start it with a letter or "_", and go on with letters, digits, "-", "." or "_"${colons}.`;
  throw new XMLError('invalid-name', `${quote(text)} is not a valid ${role}`, advice);
}
