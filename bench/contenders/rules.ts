// An invoice under EN 16931, from bytes to findings. The results are not alike, so each contender gives 0.
import { parseXML } from 'xmlwright';
import { loadSchematron } from 'xmlwright/node';
import type { Contender } from '../contender.js';
import { onEachInput } from '../inputs.js';
import { invoiceRules } from '../rule-sets.js';

const rules = await loadSchematron(invoiceRules());

/** Runs every rule, and lists every finding. */
export const validate: Contender = onEachInput(
  (bytes) => rules.validate(bytes, { warnings: true, maxErrors: Infinity }),
  () => 0,
);
/** The measure: a tree of the same bytes. */
export const parse: Contender = onEachInput(
  (bytes) => parseXML(bytes),
  () => 0,
);
