// Compares a catalog with a respelled copy of itself, beside reading one of them as a tree.
import { parseXML } from 'xmlwright';
import { compareXML } from 'xmlwright/compare';
import type { Contender } from '../contender.js';
import { inputsOf, textOf } from '../inputs.js';

/** The number of differences. */
export const compare: Contender = (workload) => {
  const [actual] = inputsOf(workload);
  const expected = Buffer.from(textOf(actual).replace(/ id="(\w+)"/g, " id='$1'"));
  return () => compareXML(actual, expected).length;
};

/** The number of products that the tree lacks. */
export const parse: Contender = (workload) => {
  const [bytes] = inputsOf(workload);
  return () => workload.products.length - parseXML(bytes).children.length;
};
