import type { Group } from './group.js';

/** The groups for typed objects. */
export const TYPED_OBJECTS: Readonly<Record<string, Group>> = {
  typed: {
    title: 'Typed objects, validated',
    workloads: ['statement'],
    contenders: {
      'schema.parse': 'schemas/parse',
      'fast-xml-parser': 'objects/fastXMLParse',
      'schema.stringify': 'schemas/stringify',
      XMLBuilder: 'objects/fastXMLBuild',
    },
    ratios: [
      { of: 'schema.parse', to: 'fast-xml-parser' },
      { of: 'schema.stringify', to: 'XMLBuilder' },
    ],
  },
  check: {
    title: 'Checking a valid typed object',
    workloads: ['statement'],
    contenders: { 'schema.check': 'schemas/check', 'schema.stringify': 'schemas/stringify' },
    ratios: [{ of: 'schema.check', to: 'schema.stringify' }],
  },
};
