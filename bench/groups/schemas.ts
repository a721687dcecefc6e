import type { Group } from './group.js';

/** The groups for schemas. */
export const SCHEMAS: Readonly<Record<string, Group>> = {
  validate: {
    title: 'Validating',
    workloads: ['statement', 'entries'],
    contenders: { validate: 'schemas/validate', 'libxml2-wasm': 'libxml2/validate', Xerces: 'Xerces/validate' },
    ratios: [
      { of: 'validate', to: 'libxml2-wasm' },
      { of: 'validate', to: 'Xerces' },
    ],
  },
  'valid-copy': {
    title: 'Copying under a schema',
    workloads: ['statement', 'entries'],
    contenders: { 'with a schema': 'schemas/validatedCopy', without: 'schemas/copy' },
    ratios: [{ of: 'with a schema', to: 'without', doesMore: true }],
  },
  load: {
    title: 'Loading the library and UBL 2.1 in a new process',
    workloads: ['UBL'],
    contenders: { loadSchema: 'schema-loading/load', 'libxml2-wasm': 'libxml2/load' },
    ratios: [{ of: 'loadSchema', to: 'libxml2-wasm' }],
    isCold: true,
  },
};
