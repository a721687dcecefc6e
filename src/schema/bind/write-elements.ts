// `write`: an element for each key, where a writer stands.
import { asInternalWriter, type InternalWriter } from '../../contracts/internal-writer.js';
import type { XMLStreamWriter } from '../../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../../errors/errors.js';
import { createStringWriter } from '../../writer/string-writer.js';
import type { SchemaModel } from '../model/components.js';
import { SchemaValidator } from '../validate/validator.js';
import type { CallList } from './call-list.js';
import { FaultFinder } from './fault-finder.js';
import { type ChildMember, mappingOf } from './mapping.js';
import { type OuterElements, type OuterEntries, outerEntries, recordElements } from './outer-elements.js';
import { childOf, elementAnywhere, rootOf, withRoot } from './outer-keys.js';
import type { RecorderSettings } from './recorder.js';
import { WRITE_OPTIONS } from './write-options.js';

/** Writes an element for each key, where the writer stands. If it throws, it has written nothing. */
export function writeElements(model: SchemaModel, object: unknown, target: XMLStreamWriter, options: unknown): void {
  const { omitEmpty, timeZone } = WRITE_OPTIONS.resolve(options);
  const writer = asInternalWriter(target);
  if (writer === undefined) {
    throw new XMLError('invalid-value', `write cannot write to ${quote(target)}`, 'Give a writer second.');
  }
  const writing = new ElementWriting(model, writer);
  let hurried: OuterElements | undefined;
  try {
    writer.atomically(() => {
      writer.completeStartTag();
      const elements = writer.guard(() =>
        writing.record(outerEntries(model, object, 'write'), { omitEmpty, timeZone, maxErrors: 1 }),
      );
      if (elements.canHurry) {
        hurried = elements;
        writing.play(elements);
      } else for (const fault of writing.playWithKeys(elements, 1)) throw fault;
    });
  } catch (error) {
    if (hurried === undefined || !(error instanceof XMLError)) throw error;
    throw withItsKeys(error, () => writing.playWithKeys(hurried as OuterElements, 1), writer);
  }
}

/** The faults of a record, as if it were written inside an element of a plain writer. */
export function findRecordFaults(model: SchemaModel, entries: OuterEntries, settings: RecorderSettings): XMLError[] {
  const writer = createStringWriter({ fragment: true }) as XMLStreamWriter as InternalWriter;
  const writing = new ElementWriting(model, writer);
  return writing.playWithKeys(writing.record(entries, settings), settings.maxErrors);
}

/** The first fault that `search` finds on the writer, which is left as it was, or else `error`. */
function withItsKeys(error: XMLError, search: () => XMLError[], writer: InternalWriter): XMLError {
  let fault = error;
  try {
    writer.atomically(() => {
      writer.completeStartTag();
      fault = search()[0] ?? error;
      throw fault;
    });
  } catch {
    // That has taken the calls back, or the writer has failed for good with `error`.
  }
  return fault.code === 'invalid-state' && error.code !== fault.code ? error : fault;
}

/** One call of `write`. Its methods need the writer's start tag to be complete. */
class ElementWriting {
  /** The writer's validator, if that is of this schema. */
  private readonly own: SchemaValidator | undefined;
  /** The members that `own` is sure to check. Any other element gets a validator to itself. */
  private readonly checked: (ChildMember | undefined)[] = [];

  constructor(
    private readonly model: SchemaModel,
    private readonly writer: InternalWriter,
  ) {
    const { validator } = writer;
    this.own = validator instanceof SchemaValidator && validator.model === model ? validator : undefined;
  }

  record(entries: OuterEntries, settings: RecorderSettings): OuterElements {
    const { model, writer, own } = this;
    const parent = own?.frame;
    const areRoots = own ? parent === undefined : writer.depth === 0 && !writer.getProperty('fragment');
    const memberOf = (key: string, value: unknown): ChildMember => {
      const placed = areRoots ? rootOf(model, key, value) : parent && childOf(model, parent, key);
      if (own && placed) this.checked.push(placed);
      if (placed) return placed;
      const member = elementAnywhere(model, key, own !== undefined);
      if (parent?.type) member.rank = mappingOf(parent.type).wildcard?.rank ?? 0;
      return member;
    };
    return recordElements(model, entries, { areRoots, triesProof: false, memberOf }, settings);
  }

  play({ lists }: OuterElements): void {
    const { writer } = this;
    for (const calls of lists) {
      if (this.checked.includes(calls.member)) calls.play(writer);
      else writer.validated(this.validatorFor(calls), () => calls.play(writer));
    }
  }

  /** Makes the calls until there are `maxErrors` faults, and gives those. */
  playWithKeys({ lists }: OuterElements, maxErrors: number): XMLError[] {
    const { writer, own } = this;
    const finder = new FaultFinder(writer, own?.frame, maxErrors);
    for (const calls of lists) {
      if (own && this.checked.includes(calls.member)) finder.play(calls, own);
      else finder.playAlone(calls, this.validatorFor(calls));
    }
    return finder.faults;
  }

  /** One that takes the element as a document of its own. */
  private validatorFor({ member }: CallList): SchemaValidator {
    const element = member?.declarations[0];
    return new SchemaValidator(element ? withRoot(this.model, element) : this.model);
  }
}
