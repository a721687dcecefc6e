// Version 1 of Standard Schema (https://standardschema.dev), by which form and server libraries take a schema.
import type { SchemaModel } from '../model/components.js';
import { findDocumentFaults } from './write-document.js';

/** What a Standard Schema has under `~standard`. A valid document comes back as it was given. */
export interface StandardSchemaProps<Document> {
  readonly version: 1;
  readonly vendor: 'xmlwright';
  readonly validate: (
    value: unknown,
  ) =>
    | { readonly value: Document; readonly issues?: undefined }
    | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };
  /** Only for the type checker. */
  readonly types?: { readonly input: Document; readonly output: Document } | undefined;
}

/** Those of the documents of a schema. A message leaves out the place, since a form shows it beside its field. */
export function standardSchemaProps<Document>(model: SchemaModel): StandardSchemaProps<Document> {
  return {
    version: 1,
    vendor: 'xmlwright',
    validate(value) {
      const issues = findDocumentFaults(model, value).map(({ problem, keys = [] }) => ({
        message: problem,
        path: keys,
      }));
      return issues.length > 0 ? { issues } : { value: value as Document };
    },
  };
}
