import type { Group } from './group.js';

/** The groups for editing. */
export const EDITING: Readonly<Record<string, Group>> = {
  edit: {
    title: 'Opening, changing one value and saving',
    workloads: ['records'],
    contenders: { editXML: 'edits/xmlwright', xmldom: 'edits/xmldom' },
    ratios: [{ of: 'editXML', to: 'xmldom' }],
  },
};
