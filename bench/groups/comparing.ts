import type { Group } from './group.js';

/** The groups for comparing. */
export const COMPARING: Readonly<Record<string, Group>> = {
  compare: {
    title: 'Comparing two equal documents, beside reading one as a tree',
    workloads: ['records'],
    contenders: { compareXML: 'comparisons/compare', parseXML: 'comparisons/parse' },
    ratios: [{ of: 'parseXML', to: 'compareXML' }],
  },
};
