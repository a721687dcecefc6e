import type { WorkloadName } from './workloads.js';

/** The speed of one contender as a multiple of the fastest of some others. They are named by their labels. */
export interface Ratio {
  readonly of: string;
  readonly to: string | readonly string[];
  /** The least ratio that is acceptable, for each workload in order. */
  readonly targets?: readonly number[];
}

/** Contenders that do the same job, and must give the same result. */
export interface Group {
  readonly title: string;
  readonly workloads: readonly WorkloadName[];
  /** By label, the `module/export` in the folder contenders. */
  readonly contenders: Readonly<Record<string, string>>;
  readonly ratios: readonly Ratio[];
  /** Whether to time loading and the first run of a new process, instead of a warm one. */
  readonly isCold?: boolean;
}

const NPM_WRITERS = ['xml-writer', 'xmlbuilder', 'fast-xml-parser'];
const NODE_WRITERS = {
  xmlwright: 'xmlwright/write',
  'xml template': 'xmlwright/template',
  'xml-writer': 'xml-writer/write',
  xmlbuilder: 'xmlbuilder/write',
  'fast-xml-parser': 'fast-xml-parser/write',
  'unchecked strings': 'strings/write',
};
const WRITERS = { ...NODE_WRITERS, Woodstox: 'Woodstox/write' };

/** The groups of the default run, by the name that selects them. */
export const GROUPS: Readonly<Record<string, Group>> = {
  write: {
    title: 'Writing to UTF-8 bytes',
    workloads: ['records', 'prose', 'namespaced'],
    contenders: {
      ...WRITERS,
      'xml-writer to one string': 'xml-writer/writeString',
      'unchecked strings in batches': 'strings/writeBatched',
    },
    ratios: [
      { of: 'xmlwright', to: [...NPM_WRITERS, 'xml-writer to one string'], targets: [4, 1.4, 3] },
      { of: 'xmlwright', to: 'xml-writer to one string' },
      { of: 'xmlwright', to: 'unchecked strings', targets: [0.9, 0.9, 0.9] },
      { of: 'xmlwright', to: 'unchecked strings in batches' },
      { of: 'xml template', to: 'unchecked strings', targets: [1.2, 1.2] },
      { of: 'xml template', to: 'unchecked strings in batches' },
      { of: 'xmlwright', to: 'Woodstox', targets: [0.8, 0.8] },
    ],
  },
  options: {
    title: 'Options against the plain path',
    workloads: ['records', 'namespaced'],
    contenders: {
      plain: 'xmlwright/write',
      indent: 'xmlwright/indented',
      'ISO-8859-1': 'xmlwright/latin1',
      html: 'xmlwright/html',
      Shift_JIS: 'xmlwright/shiftJIS',
    },
    ratios: [
      { of: 'indent', to: 'plain', targets: [0.5] },
      { of: 'ISO-8859-1', to: 'plain', targets: [0.6] },
      { of: 'html', to: 'plain', targets: [0.6] },
      { of: 'Shift_JIS', to: 'plain', targets: [0.3] },
    ],
  },
  read: {
    title: 'Reading from bytes',
    workloads: ['records', 'prose', 'namespaced'],
    contenders: {
      xmlwright: 'readers/xmlwright',
      'xmlwright after other input': 'readers/afterOtherUse',
      saxes: 'readers/saxes',
      saxen: 'readers/saxen',
      txml: 'readers/txml',
      Woodstox: 'Woodstox/read',
    },
    ratios: [
      { of: 'xmlwright', to: 'saxes', targets: [2, 1.7] },
      { of: 'xmlwright', to: 'saxen', targets: [1.2, 1] },
      { of: 'xmlwright', to: 'txml', targets: [1, 1] },
      { of: 'xmlwright', to: 'Woodstox', targets: [0.6, 0.5] },
      { of: 'xmlwright after other input', to: 'xmlwright' },
    ],
  },
  adapters: {
    title: 'Writing a tree',
    workloads: ['records'],
    contenders: {
      serializeDOM: 'adapters/fromDOM',
      xmldom: 'adapters/xmldom',
      writeFastXML: 'adapters/fromFastXML',
      'fast-xml-parser': 'fast-xml-parser/write',
      'writeFastXML, ordered': 'adapters/fromOrdered',
      'fast-xml-parser, ordered': 'adapters/orderedBuilder',
    },
    ratios: [
      { of: 'serializeDOM', to: 'xmldom', targets: [1.5] },
      { of: 'writeFastXML', to: 'fast-xml-parser', targets: [3] },
      { of: 'writeFastXML, ordered', to: 'fast-xml-parser, ordered', targets: [3] },
    ],
  },
  cold: {
    title: 'Loading and the first run in a new process',
    workloads: ['records'],
    contenders: NODE_WRITERS,
    ratios: [
      { of: 'xmlwright', to: NPM_WRITERS },
      { of: 'xmlwright', to: 'unchecked strings' },
    ],
    isCold: true,
  },
  small: {
    title: 'Documents of 1 KB, a new writer for each',
    workloads: ['small'],
    contenders: WRITERS,
    ratios: [
      { of: 'xmlwright', to: NPM_WRITERS, targets: [2] },
      { of: 'xmlwright', to: 'unchecked strings' },
      { of: 'xmlwright', to: 'Woodstox' },
    ],
  },
  file: {
    title: 'Streaming to a file',
    workloads: ['records'],
    contenders: {
      xmlwright: 'xmlwright/toFile',
      'xml-writer': 'xml-writer/toFile',
      xmlbuilder: 'xmlbuilder/toFile',
      'unchecked strings': 'strings/toFile',
      Woodstox: 'Woodstox/toFile',
    },
    ratios: [
      { of: 'xmlwright', to: ['xml-writer', 'xmlbuilder'] },
      { of: 'xmlwright', to: 'unchecked strings' },
      { of: 'xmlwright', to: 'Woodstox' },
    ],
  },
  mixed: {
    title: 'After other methods and encodings in the same process',
    workloads: ['records'],
    contenders: {
      calls: 'xmlwright/write',
      'calls after others': 'xmlwright/writeAfterOtherUse',
      template: 'xmlwright/template',
      'template after others': 'xmlwright/templateAfterOtherUse',
    },
    ratios: [
      { of: 'calls after others', to: 'calls' },
      { of: 'template after others', to: 'template' },
    ],
  },
};
