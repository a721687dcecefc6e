import { loadSchematron } from 'xmlwright/node';
import type { Contender } from '../contender.js';
import { inputsOf } from '../inputs.js';
import { invoiceRules } from '../rule-sets.js';

/** Loads EN 16931 and checks an invoice, so that work which was put off counts too. */
export const load: Contender = (workload) => {
  const [invoice] = inputsOf(workload);
  const path = invoiceRules();
  return async () => (await loadSchematron(path)).validate(invoice).length;
};
