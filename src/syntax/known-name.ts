import { intern } from './characters.js';
import { quote, XMLError } from './errors.js';
import { isQualifiedName } from './names.js';

/** A name as a caller asks for it. At least one of `prefix` and `namespaceURI` is given. */
export interface NameRequest {
  /** The name as far as it is known: with its prefix, if that is. */
  readonly name: string;
  /** `undefined` leaves the choice to the writer. */
  readonly prefix: string | undefined;
  readonly localName: string;
  /** `undefined` takes whatever the prefix is bound to. */
  readonly namespaceURI: string | undefined;
}

/** A name that was checked, with room for what the plain route works out about it once. */
export class KnownName implements NameRequest {
  /** Its UTF-8, four bytes to a number, and how many bytes that is. Set when it is first approved. */
  words: readonly number[] = NO_WORDS;
  size = 0;
  /** One bit that depends on the local name: names whose bits differ cannot be duplicates. */
  bit = 0;
  /** The last run of the plain route in which this could be written as an element, and as an attribute. */
  elementRun = 0;
  attributeRun = 0;
  /** The next in a list of the ways in which this local name was asked for by namespace. */
  variant: KnownName | undefined = undefined;
  /** The name that was looked up after this one, the last time. */
  next: KnownName | undefined = undefined;
  isCached = false;

  constructor(
    readonly name: string,
    readonly prefix: string | undefined,
    readonly localName: string,
    readonly namespaceURI: string | undefined,
  ) {}
}

const NO_WORDS: readonly number[] = [];
const MOST_NAMES = 2048;
const SAMPLING = 61;
const LONGEST_NAME = 256;
/** Engines copy shorter substrings, so those keep nothing alive. */
const SHORTEST_SLICE = 13;

/** Shared by all writers, so that a small document does not pay for its names again. */
let cache = new Map<string, KnownName>();
let learned = 0;

/** The name that `text` spells as typed, or `undefined` if it is none. */
export function findName(text: unknown): KnownName | undefined {
  return cache.get(text as string) ?? learnName(text);
}

function learnName(text: unknown): KnownName | undefined {
  if (typeof text !== 'string' || !isQualifiedName(text)) return undefined;
  // Once the cache has overflowed, it takes a sample. Frequent names still get in, and the others die young.
  const isKept = text.length <= LONGEST_NAME && (++learned <= MOST_NAMES || learned % SAMPLING === 0);
  const name = isKept ? internIfLong(text) : text;
  const colon = name.indexOf(':');
  const known = new KnownName(name, colon < 0 ? '' : name.slice(0, colon), name.slice(colon + 1), undefined);
  if (!isKept) return known;
  if (cache.size >= MOST_NAMES) {
    // Or a name that is still in use would keep all later ones alive.
    for (const old of cache.values()) old.next = undefined;
    cache = new Map();
  }
  known.isCached = true;
  cache.set(name, known);
  return known;
}

/** `text` such that it keeps no longer string alive. A short one is not worth the cost of `intern`. */
export function internIfLong(text: string): string {
  return text.length < SHORTEST_SLICE ? text : intern(text);
}

/** The name that `text` spells as typed. */
export function requireName(text: unknown): KnownName {
  return findName(text) ?? invalidName(text, 'name');
}

/** `text`, which must be a name without a colon. `role` says what it names, for the message. */
export function requireNCName(text: unknown, role: string): string {
  const known = findName(text);
  return known?.prefix === '' ? known.name : invalidName(text, role);
}

function invalidName(text: unknown, role: string): never {
  const colons = role === 'name' ? ', and one colon after a prefix' : '';
  const advice =
    role === 'name' && typeof text === 'string' && text.includes('://')
      ? 'For a name in a namespace, give { namespaceURI, localName }.'
      : `Start it with a letter or "_", and go on with letters, digits, "-", "." or "_"${colons}.`;
  throw new XMLError('invalid-name', `${quote(text)} is not a valid ${role}`, advice);
}
