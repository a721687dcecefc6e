import type { Group } from './group.js';

/** The groups in which starting a reader, and finding the encoding, is much of the work. */
export const SMALL_DOCUMENTS: Readonly<Record<string, Group>> = {
  'small-documents': {
    title: 'Reading messages of 1 KB from bytes, a new reader for each',
    workloads: ['messages'],
    contenders: { xmlwright: 'small-documents/xmlwright', saxes: 'small-documents/saxes' },
    ratios: [{ of: 'xmlwright', to: 'saxes' }],
  },
};
