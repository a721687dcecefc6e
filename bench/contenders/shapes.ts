// parseObject with the option shape, and without. Each result is compared by its number of records.
import { parseObject, type Shape } from 'xmlwright/object';
import type { Contender } from '../contender.js';
import { inputsOf, onEachInput, sum } from '../inputs.js';

type ObjectShape = Extract<Shape, Record<string, unknown>>;

/** By workload, about a tenth of the characters in its values. */
const TENTH: Readonly<Record<string, ObjectShape>> = {
  records: { catalog: { product: [{ '@id': 'string', price: 'string' }] } },
  statement: { Document: { BkToCstmrStmt: { Stmt: { Ntry: [{ Amt: 'string', AcctSvcrRef: 'string' }] } } } },
};

/** The shape that takes all of a value whose lists have items of one kind. */
function shapeOf(value: unknown): Shape | [Shape] {
  if (Array.isArray(value)) return [shapeOf(value[0]) as Shape];
  if (typeof value === 'string') return 'string';
  return Object.fromEntries(Object.entries(value as object).map(([key, member]) => [key, shapeOf(member)]));
}

/** The length of the longest list in a value, not counting lists in lists. */
function countRecords(value: unknown): number {
  if (Array.isArray(value)) return value.length;
  return typeof value === 'object' && value !== null ? Math.max(0, ...Object.values(value).map(countRecords)) : 0;
}

const reading = (shape: ObjectShape | undefined): Contender =>
  onEachInput(
    (bytes) => parseObject<unknown>(bytes, { shape }),
    (values) => sum(values.map(countRecords)),
  );

/** Without a shape. */
export const none: Contender = reading(undefined);

/** With a shape that takes all of each record. */
export const everything: Contender = (workload, path) =>
  reading(shapeOf(parseObject(inputsOf(workload)[0])) as ObjectShape)(workload, path);

/** With a shape that takes a tenth. */
export const tenth: Contender = (workload, path) => reading(TENTH[workload.name])(workload, path);
