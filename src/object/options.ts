import { isRecord } from '../engine/records.js';
import { flag, type OptionRule } from '../options/option-set.js';
import { NAMESPACES_RULE } from '../path/path.js';
import { isValueType, type ValueType } from './conversions.js';
import type { Shape } from './shape/shape-types.js';

/** How XML and objects map to each other. The same options serve both ways, and each ignores what is for the other. */
export interface ObjectOptions {
  /** In reading, the keys that the result is to have, and their types. It excludes `arrays`, `ordered` and `types`. */
  shape?: Shape | undefined;
  /** Paths of the elements that are arrays also where there is only one. `true` is all below the root. */
  arrays?: boolean | readonly string[] | undefined;
  /** Paths of the elements whose children are kept in their order, in `#content`. */
  ordered?: readonly string[] | undefined;
  /** What to make of texts, by the path of their element or attribute. The first path that matches decides. */
  types?: Readonly<Record<string, ValueType>> | undefined;
  /**
   * From prefix to URI; `''` is for elements without a prefix. Keys and paths have these prefixes, whatever the
   * document uses. Reading leaves the declarations of these URIs out, and writing makes them.
   */
  namespaces?: Readonly<Record<string, string>> | undefined;
  /** What the key of an attribute starts with. Default `'@'`. */
  attributePrefix?: string | undefined;
  /** The key of text beside attributes. Default `'#text'`. */
  textKey?: string | undefined;
  /** In writing, leaves out `null`, `''`, and what comes out empty through these. */
  omitEmpty?: boolean | undefined;
}

/** `ObjectOptions` that have passed their rules. */
export interface ResolvedObjectOptions extends ObjectOptions {
  attributePrefix: string;
  textKey: string;
}

/** The key of text beside attributes, unless the option `textKey` has another. */
export const TEXT_KEY = '#text';
/** The default of the option `attributePrefix`. */
export const ATTRIBUTE_PREFIX = '@';
/** The key of mixed or ordered content. */
export const CONTENT_KEY = '#content';
/** The key of a CDATA section, for writing. */
export const CDATA_KEY = '#cdata';
/** The key of a comment, for writing. */
export const COMMENT_KEY = '#comment';

const FIXED_KEYS = [CONTENT_KEY, CDATA_KEY, COMMENT_KEY];

const isPathList = (value: unknown): boolean => Array.isArray(value) && value.every((path) => typeof path === 'string');

/** The rules of `ObjectOptions`. */
export const OBJECT_RULES: Readonly<Record<keyof ObjectOptions, OptionRule>> = {
  shape: [
    undefined,
    (value) => isRecord(value) || value === 'string' || isValueType(value),
    'an object of keys and types',
  ],
  arrays: [undefined, (value) => typeof value === 'boolean' || isPathList(value), 'true, or an array of paths'],
  ordered: [undefined, isPathList, 'an array of paths'],
  types: [
    undefined,
    (value) => isRecord(value) && Object.values(value).every(isValueType),
    "an object from path to 'number', 'bigint', 'boolean', 'date', 'base64' or a function",
  ],
  namespaces: NAMESPACES_RULE,
  attributePrefix: [
    ATTRIBUTE_PREFIX,
    (value) => typeof value === 'string' && (value === '' || !FIXED_KEYS.some((key) => key.startsWith(value))),
    `a string that does not start ${FIXED_KEYS.join(' or ')}`,
  ],
  textKey: [
    TEXT_KEY,
    (value) => typeof value === 'string' && value !== '' && !FIXED_KEYS.includes(value),
    `a string other than ${FIXED_KEYS.join(' and ')}`,
  ],
  omitEmpty: flag(false),
};
