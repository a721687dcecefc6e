// `stringify` and `check`, which go the same way, so that one has no fault exactly when the other gives a document.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import { traitsOf } from '../../contracts/methods.js';
import { FIND_RULE_FAULTS, type RuleSource } from '../../contracts/rules.js';
import { CREATE_VALIDATOR } from '../../contracts/validator.js';
import type { StringWriter } from '../../contracts/xml-stream-writer.js';
import { XMLError } from '../../errors/errors.js';
import { invalidOption } from '../../options/option-set.js';
import type { WriterOptions } from '../../options/writer-options.js';
import { createStringWriter } from '../../writer/string-writer.js';
import type { SchemaModel } from '../model/components.js';
import { SchemaValidator } from '../validate/validator.js';
import { declaredIn } from './declarations.js';
import { FaultFinder, withKeys } from './fault-finder.js';
import { type OuterElements, type OuterEntries, outerEntries, recordElements } from './outer-elements.js';
import { declaredRoot, elementsCalled, rootOf } from './outer-keys.js';
import type { RecorderSettings } from './recorder.js';
import { isList } from './value-forms.js';
import { findRecordFaults } from './write-elements.js';
import { CHECK_OPTIONS, type SchemaStringifyOptions, STRINGIFY_OPTIONS } from './write-options.js';

/** An object as a valid document. */
export function stringifyDocument(
  model: SchemaModel,
  document: unknown,
  options: SchemaStringifyOptions | undefined,
): string {
  const { omitEmpty, timeZone, rules, ...settings } = STRINGIFY_OPTIONS.resolve(options);
  const { method, indent, lineWidth, invalidCharacters, nonEscapingElements } = settings;
  const { serializer } = traitsOf(method);
  // Under any other options, the writer changes the content or asks the validator where it may.
  const keepsContent =
    serializer === 'xml' &&
    settings.characterMap === undefined &&
    (indent ?? lineWidth) === undefined &&
    invalidCharacters === 'error' &&
    nonEscapingElements.length === 0;
  if (rules && serializer !== 'xml' && serializer !== 'xhtml' && serializer !== 'canonical') {
    throw invalidOption('Rules check XML, which this method need not give', 'Run them with check, or take another.');
  }
  const entries = outerEntries(model, document, 'stringify');
  const elements = recordRoots(model, entries, keepsContent, { omitEmpty, timeZone, maxErrors: 1 });
  const { omitEmpty: _, timeZone: __, rules: ___, ...writerOptions } = options ?? {};
  const result = writeDocument(model, elements, writerOptions, rules, 1);
  if (typeof result !== 'string') throw result[0];
  return result;
}

/** The faults of a document, or of a record. */
export function findObjectFaults(model: SchemaModel, value: unknown, options: unknown): XMLError[] {
  const { rules, ...settings } = CHECK_OPTIONS.resolve(options);
  const entries = outerEntries(model, value, 'check');
  if (!areRecords(model, entries)) return findFaultsOfRoots(model, entries, settings, rules);
  if (rules) throw invalidOption('Rules need the whole document, and this is a record', 'Check it without them.');
  return findRecordFaults(model, entries, settings);
}

/** The faults of a value that must be a document. */
export function findDocumentFaults(model: SchemaModel, value: unknown): XMLError[] {
  return findFaultsOfRoots(model, outerEntries(model, value, 'The schema'), CHECK_OPTIONS.resolve(undefined));
}

/** Whether an object has elements from inside a document. Where each global element can be a root, one alone is that. */
function areRecords(model: SchemaModel, entries: OuterEntries): boolean {
  if (entries instanceof XMLError) return false;
  const isOne = entries.length === 1 && !isList(entries[0][1]);
  const isRoot = (key: string): boolean => {
    const name = declaredRoot(model, key)?.name;
    return name !== undefined && (isOne || !declaredIn(model).childNames.has(name.localName));
  };
  return !entries.some(([key]) => isRoot(key)) && entries.some(([key]) => elementsCalled(model, key).length > 0);
}

function findFaultsOfRoots(
  model: SchemaModel,
  entries: OuterEntries,
  settings: RecorderSettings,
  rules?: RuleSource,
): XMLError[] {
  const elements = recordRoots(model, entries, true, settings);
  if (rules === undefined && elements.isProved && elements.lists[0].hasLegalTexts) return [];
  const result = writeDocument(model, elements, {}, rules, settings.maxErrors);
  return typeof result === 'string' ? [] : result;
}

function recordRoots(
  model: SchemaModel,
  entries: OuterEntries,
  triesProof: boolean,
  settings: RecorderSettings,
): OuterElements {
  const memberOf = rootOf.bind(undefined, model);
  return recordElements(model, entries, { areRoots: true, triesProof, memberOf }, settings);
}

/** The document, or its first faults. */
function writeDocument(
  model: SchemaModel,
  elements: OuterElements,
  options: WriterOptions,
  rules: RuleSource | undefined,
  maxErrors: number,
): string | XMLError[] {
  if (!elements.canHurry) return writeWithKeys(model, elements, options, rules, maxErrors);
  const writer = createWriter(options, elements.isProved ? undefined : new SchemaValidator(model));
  let text: string;
  try {
    for (const calls of elements.lists) calls.play(writer);
    text = writer.toString();
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    const again = writeWithKeys(model, elements, { ...options, trace: undefined }, undefined, maxErrors);
    return typeof again === 'string' ? [withKeys(error, [], error.path)] : again;
  }
  const faults = rules?.[FIND_RULE_FAULTS](text, maxErrors) ?? [];
  if (faults.length === 0) return text;
  const found = { [FIND_RULE_FAULTS]: () => faults };
  return writeWithKeys(model, elements, { ...options, trace: undefined }, found, maxErrors);
}

function writeWithKeys(
  model: SchemaModel,
  { lists }: OuterElements,
  options: WriterOptions,
  rules: RuleSource | undefined,
  maxErrors: number,
): string | XMLError[] {
  const validator = new SchemaValidator(model);
  const writer = createWriter(options, validator);
  const finder = new FaultFinder(writer, undefined, maxErrors, rules !== undefined);
  for (const calls of lists) finder.play(calls, validator);
  if (finder.faults.length > 0) return finder.faults;
  let text: string;
  try {
    text = writer.toString();
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    return [withKeys(error, [], error.path)];
  }
  const faults = rules?.[FIND_RULE_FAULTS](text, maxErrors) ?? [];
  if (faults.length === 0) return text;
  return faults.map((fault) => {
    // The user has an object, and never sees the text that the lines and the positions are of.
    const error = fault.error.at({ line: undefined, column: undefined, constraint: 'rule' });
    return withKeys(error, finder.top.keysOfNode(fault), error.path?.replace(/\[\d+\]/g, ''));
  });
}

function createWriter(options: WriterOptions, validator: SchemaValidator | undefined): InternalWriter & StringWriter {
  const schema = validator && { [CREATE_VALIDATOR]: () => validator };
  return createStringWriter({ ...options, schema }) as InternalWriter & StringWriter;
}
