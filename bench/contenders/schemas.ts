// A bank statement under its schema, which is loaded before the clock starts.
import { copyAll, createReader, createStringWriter, type WriterOptions } from 'xmlwright';
import { loadSchema } from 'xmlwright/node';
import type { Contender } from '../contender.js';
import { onEachInput, STATEMENT_SCHEMA, sum } from '../inputs.js';
import { countElements, stringifying } from './objects.js';

const schema = await loadSchema(STATEMENT_SCHEMA);

function copyingWith(options: WriterOptions): Contender {
  return onEachInput(
    (bytes) => {
      const writer = createStringWriter(options);
      copyAll(createReader(bytes), writer);
      return writer.toBytes();
    },
    (copies) => copies,
  );
}

/** Gives the number of faults. */
export const validate: Contender = onEachInput((bytes) => schema.validate(bytes).length, sum);
/** A copy that the writer validates. */
export const validatedCopy: Contender = copyingWith({ schema });
/** The same copy with no schema. */
export const copy: Contender = copyingWith({});
/** Typed objects from XML. */
export const parse: Contender = onEachInput(
  (bytes) => schema.parse(bytes),
  (values) => sum(values.map(countElements)),
);
/** Typed objects to XML. */
export const stringify: Contender = stringifying(
  (bytes) => schema.parse(bytes),
  (value) => schema.stringify(value),
);
