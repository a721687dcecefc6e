import type { EntityDeclaration } from '../contracts/declarations.js';
import { isValidatorSource, type ValidatorSource } from '../contracts/validator.js';
import type { NamespaceBinding } from '../contracts/xml-reader.js';
import { ENTITY_EXPANSION } from '../dtd/entity-references.js';
import { isRecord } from '../engine/records.js';
import { XMLError } from '../errors/errors.js';
import { isWritableBinding } from '../namespaces/bindings.js';
import { ILLEGAL } from '../syntax/characters.js';
import { isNCName } from '../syntax/names.js';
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
  /** With `true`, reads documents one after another, as in a log. Each has its `startDocument` and `endDocument`. */
  multipleDocuments?: boolean | undefined;
  /** Bindings to assume around the document, from prefix to URI. `''` is the default namespace. */
  prefixes?: Readonly<Record<string, string>> | undefined;
  /** Repairs malformed input in place of refusing it. A function is told of each repair, and may throw to stop. */
  recover?: boolean | ((fault: XMLError) => void) | undefined;
  /** A schema from `xmlwright/schema`. The event that makes the document invalid throws `not-valid`. */
  schema?: ValidatorSource | undefined;
}

/** The limits in force. */
export type Limits = Readonly<Record<keyof ReaderLimits, number>>;

/** Options that are checked, with their defaults. */
export interface ReaderSettings {
  readonly encoding: string | undefined;
  /** The option `entities`, as declarations. */
  readonly supplied: ReadonlyMap<string, EntityDeclaration>;
  readonly expandEntities: boolean;
  readonly fragment: boolean;
  readonly limits: Limits;
  readonly multipleDocuments: boolean;
  /** The option `prefixes`, as bindings. */
  readonly assumed: readonly NamespaceBinding[];
  readonly recover: boolean | ((fault: XMLError) => void);
  readonly schema: ValidatorSource | undefined;
  /** Whether a prefix needs no declaration, as in a template. Its namespace is then `''`. */
  readonly allowsUnbound: boolean;
  /** Whether an attribute value may refer to an entity whose text is not known, where XML allows that. */
  readonly allowsUnknownInValues: boolean;
  /** Whether errors may advise the option `recover`. A caller that does not take it sets this to false. */
  readonly advisesRecover: boolean;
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

/** Whether the caller has given the option `limits`. */
export function hasOwnLimits({ limits }: ReaderSettings): boolean {
  return limits !== LIMITS.resolve(undefined);
}

/** The rules of the reader's options, for functions that take those and more. */
export const READER_OPTIONS = new OptionSet<ReaderOptions>({
  encoding: [undefined, (value) => typeof value === 'string', "a label such as 'UTF-8'"],
  entities: [undefined, isRecord, 'an object from name to text'],
  expandEntities: flag(true),
  fragment: flag(false),
  limits: [undefined, isRecord, 'an object of numbers'],
  multipleDocuments: flag(false),
  prefixes: [undefined, isRecord, 'an object from prefix to URI'],
  recover: [false, (value) => typeof value === 'boolean' || typeof value === 'function', 'true, false or a function'],
  schema: [undefined, isValidatorSource, 'a schema from compileSchema or loadSchema'],
});

const NO_ENTITIES: ReaderSettings['supplied'] = new Map();

/** Checks `options` and fills in the defaults. */
export function readerSettings(options?: ReaderOptions): ReaderSettings {
  return toReaderSettings(READER_OPTIONS.resolve(options));
}

/** The settings for options that `READER_OPTIONS`, or a wider set, has resolved. */
export function toReaderSettings(options: ReaderOptions): ReaderSettings {
  const { entities, prefixes } = options;
  return {
    encoding: options.encoding,
    supplied: entities === undefined ? NO_ENTITIES : declare(entities),
    expandEntities: options.expandEntities ?? true,
    fragment: options.fragment ?? false,
    limits: LIMITS.resolve(options.limits),
    multipleDocuments: options.multipleDocuments ?? false,
    assumed: prefixes === undefined ? [] : assume(prefixes),
    recover: options.recover ?? false,
    schema: options.schema,
    allowsUnbound: false,
    allowsUnknownInValues: false,
    advisesRecover: true,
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

/** The error for a tag that passes `limits.attributes`. */
export function tooManyAttributes(limits: Limits): XMLError {
  return limitExceeded('A tag has more attributes than', limits, 'attributes');
}

function declare(texts: Readonly<Record<string, string>>): ReaderSettings['supplied'] {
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

function assume(prefixes: Readonly<Record<string, string>>): NamespaceBinding[] {
  const bindings: NamespaceBinding[] = [];
  for (const [prefix, uri] of Object.entries(prefixes)) {
    if (uri === undefined) continue;
    if (!isWritableBinding(prefix, uri)) throw wrongValue(`prefixes.${prefix}`, uri, 'a binding that XML can declare');
    if (prefix !== 'xml' && uri !== '') bindings.push({ prefix, uri });
  }
  return bindings;
}
