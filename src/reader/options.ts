import { ILLEGAL } from '../syntax/characters.js';
import type { EntityDeclaration } from '../syntax/dtd-declarations.js';
import { ENTITY_EXPANSION } from '../syntax/entity-references.js';
import { quote, XMLError } from '../syntax/errors.js';
import { isNCName } from '../syntax/names.js';

/** Bounds on what hostile input can cost. Passing one is `limit-exceeded`; `Infinity` lifts it. */
export interface ReaderLimits {
  /** Open elements. Default 10,000. */
  depth?: number | undefined;
  /** Attributes and namespace declarations on one tag. Default 10,000. */
  attributes?: number | undefined;
  /** Characters in one tag, comment, instruction or DOCTYPE. Default 64 Mi. */
  tokenLength?: number | undefined;
  /** Characters that entities and defaults may add, beyond ten times the input read. Default 8 Mi. */
  entityExpansion?: number | undefined;
}

/** The options of a reader. An unknown one or a wrong value is `invalid-option`. */
export interface ReaderOptions {
  /** The encoding of bytes, whatever their declaration says. */
  encoding?: string | undefined;
  /** Texts for entities that are not declared, or are external. They are text, never markup. */
  entities?: Readonly<Record<string, string>> | undefined;
  /** With `false`, references in content to declared entities come as `entityReference` events. */
  expandEntities?: boolean | undefined;
  /** With `true`, reads content that needs no single root. */
  fragment?: boolean | undefined;
  /** Bounds on what hostile input can cost. */
  limits?: ReaderLimits | undefined;
}

/** The limits in force. */
export type Limits = Readonly<Record<keyof ReaderLimits, number>>;

/** Options that are checked, with their defaults. */
export interface Settings {
  readonly encoding: string | undefined;
  /** The option `entities`, as declarations. */
  readonly supplied: ReadonlyMap<string, EntityDeclaration>;
  readonly expandEntities: boolean;
  readonly fragment: boolean;
  readonly limits: Limits;
  /** Whether a prefix needs no declaration, as in a template. Its namespace is then `''`. */
  readonly allowsUnbound: boolean;
}

const DEFAULT_LIMITS: Limits = {
  depth: 10_000,
  attributes: 10_000,
  tokenLength: 64 * 2 ** 20,
  entityExpansion: ENTITY_EXPANSION,
};

const OPTION_TYPES: Readonly<Record<keyof ReaderOptions, string>> = {
  encoding: 'string',
  entities: 'object',
  expandEntities: 'boolean',
  fragment: 'boolean',
  limits: 'object',
};

const NO_ENTITIES: Settings['supplied'] = new Map();

/** Checks `options` and fills in the defaults. */
export function settle(options: ReaderOptions = {}): Settings {
  for (const [name, value] of entriesOf(options, 'The options', OPTION_TYPES)) {
    const type = OPTION_TYPES[name as keyof ReaderOptions];
    if (typeof value !== type) throw wrongValue(name, value, type === 'object' ? 'an object' : `a ${type}`);
  }
  return {
    encoding: options.encoding,
    supplied: options.entities === undefined ? NO_ENTITIES : declare(options.entities),
    expandEntities: options.expandEntities ?? true,
    fragment: options.fragment ?? false,
    limits: options.limits === undefined ? DEFAULT_LIMITS : settleLimits(options.limits),
    allowsUnbound: false,
  };
}

/** The error for input that passes a limit. `problem` ends where the number belongs. */
export function limitExceeded(problem: string, limits: Limits, name: keyof Limits): XMLError {
  const advice = `If you trust the input, raise the option limits.${name}.`;
  return new XMLError('limit-exceeded', `${problem} ${limits[name]}`, advice);
}

/** The error for markup that passes `limits.tokenLength`. */
export function tokenTooLong(limits: Limits): XMLError {
  const problem = 'A tag, comment, instruction or DOCTYPE is not closed, or has more characters than';
  return limitExceeded(problem, limits, 'tokenLength');
}

function settleLimits(limits: ReaderLimits): Limits {
  const entries = entriesOf(limits, 'The option limits', DEFAULT_LIMITS);
  for (const [name, value] of entries) {
    const isCount = value === Infinity || (Number.isInteger(value) && (value as number) >= 0);
    if (!isCount) throw wrongValue(`limits.${name}`, value, 'a whole number from 0, or Infinity');
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(entries) };
}

function declare(texts: Readonly<Record<string, string>>): Settings['supplied'] {
  const declarations = new Map<string, EntityDeclaration>();
  for (const [name, text] of entriesOf(texts, 'The option entities')) {
    if (!isNCName(name)) throw wrongValue('entities', name, 'names without "&" and ";"');
    if (typeof text !== 'string' || ILLEGAL['1.0'].indexIn(text) >= 0) {
      throw wrongValue(`entities.${name}`, text, 'a string of characters that XML allows');
    }
    const value = text.replace(/[&<>]/g, (special) => `&#${special.charCodeAt(0)};`);
    declarations.set(name, { type: 'entity', name, isParameter: false, value });
  }
  return declarations;
}

/** The entries of `record` that are set. With `known`, each name must be one of its keys. */
function entriesOf(record: unknown, subject: string, known?: object): [string, unknown][] {
  if (typeof record !== 'object' || record === null || Symbol.iterator in record) {
    throw new XMLError('invalid-option', `${subject} cannot be ${quote(record)}`, 'Give a plain object.');
  }
  const entries = Object.entries(record);
  const unknown = known && entries.find(([name]) => !Object.hasOwn(known, name));
  if (unknown) {
    const advice = `Use one of ${Object.keys(known).join(', ')}.`;
    throw new XMLError('invalid-option', `${subject} of a reader cannot hold ${quote(unknown[0])}`, advice);
  }
  return entries.filter(([, value]) => value !== undefined);
}

function wrongValue(name: string, value: unknown, wanted: string): XMLError {
  return new XMLError('invalid-option', `The option ${name} cannot take ${quote(value)}`, `Give ${wanted}.`);
}
