import type { Group } from './group.js';

/** The groups for schemas. */
export const SCHEMAS: Readonly<Record<string, Group>> = {
  validate: {
    title: 'Validating',
    workloads: ['statement'],
    contenders: { validate: 'schemas/validate', 'libxml2-wasm': 'libxml2/validate', Xerces: 'Xerces/validate' },
    ratios: [
      { of: 'validate', to: 'libxml2-wasm' },
      { of: 'validate', to: 'Xerces' },
    ],
  },
  load: {
    title: 'Loading the library and UBL 2.1 in a new process',
    workloads: ['UBL'],
    contenders: { loadSchema: 'schema-loading/load', 'libxml2-wasm': 'libxml2/load' },
    ratios: [{ of: 'loadSchema', to: 'libxml2-wasm' }],
    isCold: true,
  },
};
