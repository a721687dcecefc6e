import type { Group } from './group.js';

/** The groups for adapters. */
export const ADAPTERS: Readonly<Record<string, Group>> = {
  adapters: {
    title: "Writing another library's tree",
    workloads: ['records'],
    contenders: {
      serializeDOM: 'adapters/fromDOM',
      xmldom: 'adapters/xmldom',
      writeFastXML: 'adapters/fromFastXML',
      'fast-xml-parser': 'fast-xml-parser/write',
    },
    ratios: [
      { of: 'serializeDOM', to: 'xmldom' },
      { of: 'writeFastXML', to: 'fast-xml-parser' },
    ],
  },
};
