import { asInternalWriter, type InternalWriter } from '../contracts/internal-writer.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../errors/errors.js';
import { OptionSet } from '../options/option-set.js';
import type { WriterOptions } from '../options/writer-options.js';
import { WRITER_OPTIONS } from '../options/writer-settings.js';
import { createStringWriter } from '../writer/string-writer.js';
import { ObjectWriter } from './object-writer.js';
import { withoutEmpty } from './omit-empty.js';
import { OBJECT_RULES, type ObjectOptions, type ResolvedObjectOptions } from './options.js';
import { requireMembers } from './value-kinds.js';

/** The options of `stringifyObject`: those of objects, and those of the writer. */
export interface StringifyObjectOptions extends ObjectOptions, WriterOptions {}

const OBJECT_OPTIONS = new OptionSet<ResolvedObjectOptions>(OBJECT_RULES);
const STRINGIFY_OPTIONS = WRITER_OPTIONS.with<ResolvedObjectOptions>(OBJECT_RULES);

/** An object as a document. Its one key is the name of the root. */
export function stringifyObject(object: object, options?: StringifyObjectOptions): string {
  const resolved = STRINGIFY_OPTIONS.resolve(options);
  const writerOptions = Object.entries(options ?? {}).filter(([name]) => !Object.hasOwn(OBJECT_RULES, name));
  const writer = createStringWriter(options && Object.fromEntries(writerOptions));
  writeMembers(requireMembers(object, 'stringifyObject'), asInternalWriter(writer) as InternalWriter, resolved);
  return writer.toString();
}

/** Writes an element for each key of an object, where the writer stands. If it throws, it has written nothing. */
export function writeObject<Target extends XMLStreamWriter>(
  object: object,
  writer: Target,
  options?: ObjectOptions,
): Target {
  const resolved = OBJECT_OPTIONS.resolve(options);
  const members = requireMembers(object, 'writeObject');
  const internal = asInternalWriter(writer);
  if (!internal) {
    throw new XMLError('invalid-value', `writeObject cannot write to ${quote(writer)}`, 'Give a writer second.');
  }
  writer.atomically(() => writeMembers(members, internal, resolved));
  return writer;
}

function writeMembers(members: Record<string, unknown>, writer: InternalWriter, options: ResolvedObjectOptions): void {
  const objectWriter = new ObjectWriter(writer, options);
  if (options.omitEmpty) {
    const isDocument = writer.depth === 0 && !writer.getProperty('fragment');
    objectWriter.write(writer.guard(() => withoutEmpty(members, options, isDocument)));
  } else objectWriter.write(members);
}
