import { loadSchema } from 'xmlwright/node';
import type { Contender } from '../contender.js';
import { inputsOf, UBL_SCHEMA } from '../inputs.js';

/** Loads UBL and validates a small invoice, so that work which was put off counts too. */
export const load: Contender = (workload) => {
  const [invoice] = inputsOf(workload);
  return async () => (await loadSchema(UBL_SCHEMA)).validate(invoice).length;
};
