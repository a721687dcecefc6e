// Validation by libxml2-wasm. It throws at a fault, so the number of faults is 0.
import { readFileSync } from 'node:fs';
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import type { Contender } from '../contender.js';
import { inputsOf, schemaPathOf, UBL_SCHEMA } from '../inputs.js';

const loadSchema = (url: string): XsdValidator =>
  XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(url), { url }));

function validateWith(validator: XsdValidator, bytes: Buffer): number {
  const document = XmlDocument.fromBuffer(bytes);
  validator.validate(document);
  document.dispose();
  return 0;
}

/** Validates the statement. */
export const validate: Contender = (workload) => {
  const validator = loadSchema(schemaPathOf(workload));
  const [statement] = inputsOf(workload);
  return () => validateWith(validator, statement);
};

/** Loads UBL and validates a small invoice. */
export const load: Contender = (workload) => {
  const [invoice] = inputsOf(workload);
  xmlRegisterFsInputProviders();
  return () => validateWith(loadSchema(UBL_SCHEMA), invoice);
};
