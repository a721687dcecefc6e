import type { Group } from './group.js';

/** The groups for business rules. */
export const RULES: Readonly<Record<string, Group>> = {
  rules: {
    title: 'Checking an invoice by EN 16931; the ratio is the time of the rules in multiples of parseXML',
    workloads: ['invoice', 'invoice1000', 'invoice10000'],
    contenders: { rules: 'rules/validate', parseXML: 'rules/parse' },
    ratios: [{ of: 'parseXML', to: 'rules' }],
  },
  'load-rules': {
    title: 'The first result in a new process, by the rules of EN 16931 and by the schema of UBL',
    workloads: ['invoice'],
    contenders: { loadSchematron: 'rule-loading/load', loadSchema: 'schema-loading/load' },
    ratios: [{ of: 'loadSchematron', to: 'loadSchema' }],
    isCold: true,
  },
};
