import { METHOD_NAMES, traitsOf } from '../contracts/methods.js';
import { isValidatorSource } from '../contracts/validator.js';
import { parseDoctype } from '../dtd/doctype.js';
import { isRecord } from '../engine/records.js';
import { quote } from '../errors/errors.js';
import { isWritableBinding } from '../namespaces/bindings.js';
import { ILLEGAL } from '../syntax/characters.js';
import { isName, isNCName, isQualifiedName } from '../syntax/names.js';
import { isCharacterMap } from './character-map.js';
import { flag, invalidOption, type OptionRule, OptionSet } from './option-set.js';
import type { InternalOptions, Settings } from './writer-options.js';

const isString = (value: unknown): value is string => typeof value === 'string';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isCount = (value: unknown, least: number): boolean => Number.isInteger(value) && (value as number) >= least;
const isListOf = (value: unknown, accepts: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(accepts);
const isNameList = (value: unknown): boolean =>
  isListOf(value, (name) => isName(name) && (isString(name) ? isQualifiedName(name) : isNCName(name.localName)));

const text = (accepts: (value: string) => boolean, expected: string): OptionRule => [
  undefined,
  (value) => isString(value) && accepts(value),
  expected,
];

function choice(fallback: string | undefined, values: readonly string[], takesFunction = false): OptionRule {
  return [
    fallback,
    (value) => values.includes(value as string) || (takesFunction && isFunction(value)),
    `one of ${values.map(quote).join(', ')}${takesFunction ? ', or a function' : ''}`,
  ];
}

function isDoctype(identifiers: string): boolean {
  try {
    return parseDoctype(`<!DOCTYPE a ${identifiers}>`, { version: '1.0' }).doctype.internalSubset === undefined;
  } catch {
    return false;
  }
}

/** The options of every writer. */
export const WRITER_OPTIONS = new OptionSet<Omit<Settings, keyof InternalOptions>>({
  method: choice('xml', METHOD_NAMES, true),
  encoding: text(() => true, "a label such as 'UTF-8'"),
  byteOrderMark: flag(),
  version: choice(undefined, ['1.0', '1.1']),
  declaration: flag(false),
  standalone: flag(),
  omitXMLDeclaration: flag(false),
  doctypePublic: text((id) => !id.includes('"') && isDoctype(`PUBLIC "${id}" ""`), 'a public identifier'),
  doctypeSystem: text((id) => ILLEGAL['1.0'].indexIn(id) < 0 && !(id.includes('"') && id.includes("'")), 'a URI'),
  omitDocumentType: flag(false),
  mediaType: text(() => true, 'a string'),
  omitComments: flag(false),
  cdataElements: [[], isNameList, 'an array of names'],
  nonEscapingElements: [[], isNameList, 'an array of names'],
  indent: [
    undefined,
    (value) => (isString(value) ? /^[ \t]*$/.test(value) : isCount(value, 0) && (value as number) <= 1024),
    'a number of spaces, or a string of spaces and tabs',
  ],
  preserveSpace: [
    false,
    (value) => typeof value === 'boolean' || isNameList(value),
    'true, false or an array of names',
  ],
  lineWidth: [undefined, (value) => isCount(value, 1), 'a whole number above 0'],
  lineSeparator: choice('\n', ['\n', '\r\n', '\r']),
  emptyElements: choice('self-closing', ['self-closing', 'spaced', 'expanded']),
  repairNamespaces: flag(true),
  prefixes: [
    {},
    (value) => isRecord(value) && Object.entries(value).every((binding) => isWritableBinding(...binding)),
    'an object from prefix to URI',
  ],
  invalidCharacters: choice('error', ['error', 'replace', 'remove'], true),
  characterMap: [undefined, isCharacterMap, 'an object from a character to one reference that means it'],
  schema: [undefined, isValidatorSource, 'a schema from xmlwright/schema'],
  fragment: flag(false),
  escapeURLs: flag(false),
  omitMetaTag: flag(false),
  namedEntities: flag(false),
  inclusivePrefixes: [
    [],
    (value) => isListOf(value, (prefix) => isString(prefix) && (/^(#default)?$/.test(prefix) || isNCName(prefix))),
    "an array of prefixes, or '#default'",
  ],
  trace: [undefined, isFunction, 'a function'],
});

/** Refuses options that do not go together. */
export function checkCombination(settings: Settings): void {
  const { method, doctypePublic, doctypeSystem, omitDocumentType, doctypeIsFallback } = settings;
  const lacksSystemId = doctypePublic !== undefined && doctypeSystem === undefined;
  if (lacksSystemId && traitsOf(method).hasXMLProlog && !omitDocumentType && !doctypeIsFallback) {
    throw invalidOption('In XML, doctypePublic needs doctypeSystem', 'Give both.');
  }
}
