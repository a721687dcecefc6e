import type { EntityDeclaration } from '../dtd/declarations.js';
import { ENTITY_EXPANSION } from '../dtd/entity-references.js';
import { ILLEGAL } from '../syntax/characters.js';
import { XMLError } from '../syntax/errors.js';
import { isNCName } from '../syntax/names.js';
import { isRecord } from '../syntax/records.js';
import { flag, type OptionRule, OptionSet, wrongValue } from './option-set.js';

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

const count = (fallback: number): OptionRule => [
  fallback,
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
  'a whole number from 0, or Infinity',
];

const LIMITS = new OptionSet<Limits>(
  {
    depth: count(10_000),
    attributes: count(10_000),
    tokenLength: count(64 * 2 ** 20),
    entityExpansion: count(ENTITY_EXPANSION),
  },
  'limits.',
);

const OPTIONS = new OptionSet<ReaderOptions & Pick<Settings, 'expandEntities' | 'fragment'>>({
  encoding: [undefined, (value) => typeof value === 'string', "a label such as 'UTF-8'"],
  entities: [undefined, isRecord, 'an object from name to text'],
  expandEntities: flag(true),
  fragment: flag(false),
  limits: [undefined, isRecord, 'an object of numbers'],
});

const NO_ENTITIES: Settings['supplied'] = new Map();

/** Checks `options` and fills in the defaults. */
export function settle(options?: ReaderOptions): Settings {
  const { encoding, entities, expandEntities, fragment, limits } = OPTIONS.resolve(options);
  const supplied = entities === undefined ? NO_ENTITIES : declare(entities);
  return { encoding, supplied, expandEntities, fragment, limits: LIMITS.resolve(limits), allowsUnbound: false };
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

function declare(texts: Readonly<Record<string, string>>): Settings['supplied'] {
  const declarations = new Map<string, EntityDeclaration>();
  for (const [name, text] of Object.entries(texts)) {
    if (text === undefined) continue;
    if (!isNCName(name)) throw wrongValue('entities', name, 'names without "&" and ";"');
    if (typeof text !== 'string' || ILLEGAL['1.0'].indexIn(text) >= 0) {
      throw wrongValue(`entities.${name}`, text, 'a string of characters that XML allows');
    }
    const value = text.replace(/[&<>]/g, (special) => `&#${special.charCodeAt(0)};`);
    declarations.set(name, { type: 'entity', name, isParameter: false, value });
  }
  return declarations;
}
