// A bank statement under its schema, which is loaded before the clock starts.
import { copyAll, createReader, createStringWriter, type WriterOptions } from 'xmlwright';
import { loadSchema } from 'xmlwright/node';
import type { Schema } from 'xmlwright/schema';
import type { Contender } from '../contender.js';
import { inputsOf, onEachInput, STATEMENT_SCHEMA, schemaPathOf, sum } from '../inputs.js';
import { countElements, stringifying } from './objects.js';

const schema = await loadSchema(STATEMENT_SCHEMA);
const entriesSchema = await loadSchema(schemaPathOf({ name: 'entries' }));

function underItsSchema(contenderFor: (schema: Schema) => Contender): Contender {
  return (workload, ...rest) => contenderFor(workload.name === 'entries' ? entriesSchema : schema)(workload, ...rest);
}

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
export const validate: Contender = underItsSchema((own) => onEachInput((bytes) => own.validate(bytes).length, sum));
/** A copy that the writer validates. */
export const validatedCopy: Contender = underItsSchema((own) => copyingWith({ schema: own }));
/** The same copy with no schema. */
export const copy: Contender = copyingWith({});
/** Typed objects from XML. */
export const parse: Contender = onEachInput(
  (bytes) => schema.parse(bytes),
  (values) => sum(values.map(countElements)),
);
/** Gives the number of elements in the objects that have no fault. */
export const check: Contender = (workload) => {
  const values = inputsOf(workload).map((bytes) => schema.parse(bytes));
  return () => {
    const valid = values.filter((value) => schema.check(value).length === 0);
    return () => sum(valid.map(countElements));
  };
};
/** Typed objects to XML. */
export const stringify: Contender = stringifying(
  (bytes) => schema.parse(bytes),
  (value) => schema.stringify(value),
);
