import type { WorkloadName } from './workloads.js';

/** The speed of one contender as a multiple of the fastest of some others. They are named by their labels. */
export interface Ratio {
  readonly of: string;
  readonly to: string | readonly string[];
  /** The least ratio that is acceptable. */
  readonly targets?: Readonly<Partial<Record<WorkloadName, number>>>;
  /** Whether `of` does all that `to` does and more, so that a ratio above 1 shows a fault in the measurement. */
  readonly doesMore?: boolean;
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
const WRITERS = {
  xmlwright: 'xmlwright/write',
  'xml template': 'xmlwright/template',
  'xml-writer': 'xml-writer/write',
  xmlbuilder: 'xmlbuilder/write',
  'fast-xml-parser': 'fast-xml-parser/write',
  'unchecked strings': 'strings/writeBatched',
};

/** The groups of the default run, by the name that selects them. */
export const GROUPS: Readonly<Record<string, Group>> = {
  write: {
    title: 'Writing to UTF-8 bytes',
    workloads: ['records', 'prose', 'namespaced'],
    contenders: { ...WRITERS, Woodstox: 'Woodstox/write' },
    ratios: [
      { of: 'xmlwright', to: NPM_WRITERS },
      { of: 'xmlwright', to: 'unchecked strings' },
      { of: 'xml template', to: 'unchecked strings' },
      { of: 'xmlwright', to: 'Woodstox', targets: { records: 1, prose: 1.5, namespaced: 1 } },
    ],
  },
  messages: {
    title: 'Messages of 1 KB in a default namespace, a new writer for each, to a string',
    workloads: ['messages'],
    contenders: {
      xmlwright: 'xmlwright/message',
      'xml-writer': 'xml-writer/message',
      'unchecked strings': 'strings/message',
      'xmlwright, indented': 'xmlwright/indentedMessage',
      'xml-writer, indented': 'xml-writer/indentedMessage',
    },
    ratios: [
      { of: 'xmlwright', to: 'xml-writer', targets: { messages: 1.8 } },
      { of: 'xmlwright', to: 'unchecked strings', targets: { messages: 0.75 } },
      { of: 'xmlwright, indented', to: 'xml-writer, indented', targets: { messages: 1.5 } },
    ],
  },
  options: {
    title: 'Writing with options',
    workloads: ['records', 'namespaced'],
    contenders: {
      'no options': 'xmlwright/write',
      indent: 'xmlwright/indented',
      'ISO-8859-1': 'xmlwright/latin1',
      html: 'xmlwright/html',
      Shift_JIS: 'xmlwright/shiftJIS',
      'after other options': 'xmlwright/writeAfterOtherUse',
    },
    ratios: ['indent', 'ISO-8859-1', 'html', 'Shift_JIS', 'after other options'].map((of) => ({
      of,
      to: 'no options',
      doesMore: true,
    })),
  },
  file: {
    title: 'Streaming to a file',
    workloads: ['records'],
    contenders: {
      xmlwright: 'xmlwright/toFile',
      'xml-writer': 'xml-writer/toFile',
      xmlbuilder: 'xmlbuilder/toFile',
      'unchecked strings': 'strings/toFile',
    },
    ratios: [
      { of: 'xmlwright', to: NPM_WRITERS },
      { of: 'xmlwright', to: 'unchecked strings' },
    ],
  },
  cold: {
    title: 'Loading, and writing 10 MB, in a new process',
    workloads: ['records'],
    contenders: WRITERS,
    ratios: [{ of: 'xmlwright', to: NPM_WRITERS }],
    isCold: true,
  },
  start: {
    title: 'Loading, and writing 1 KB, in a new process',
    workloads: ['message'],
    contenders: { xmlwright: 'xmlwright/write', 'fast-xml-parser': 'fast-xml-parser/write' },
    ratios: [{ of: 'xmlwright', to: 'fast-xml-parser', targets: { message: 1 } }],
    isCold: true,
  },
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
      { of: 'serializeDOM', to: 'xmldom', targets: { records: 1.5 } },
      { of: 'writeFastXML', to: 'fast-xml-parser', targets: { records: 3 } },
    ],
  },
  read: {
    title: 'Reading from bytes',
    workloads: ['records', 'prose', 'namespaced', 'real'],
    contenders: {
      xmlwright: 'readers/xmlwright',
      'xmlwright after other input': 'readers/afterOtherUse',
      easysax: 'readers/easysax',
      saxen: 'readers/saxen',
      saxes: 'readers/saxes',
      Woodstox: 'Woodstox/read',
    },
    ratios: [
      { of: 'xmlwright', to: 'easysax', targets: { real: 1.25 } },
      { of: 'xmlwright', to: 'saxen' },
      { of: 'xmlwright', to: 'saxes' },
      { of: 'xmlwright', to: 'Woodstox', targets: { namespaced: 0.9 } },
      { of: 'xmlwright after other input', to: 'xmlwright', doesMore: true },
    ],
  },
  connect: {
    title: 'Reading with saxes',
    workloads: ['records'],
    contenders: { connectParser: 'readers/connectedSaxes', 'its own events': 'readers/saxes' },
    ratios: [{ of: 'connectParser', to: 'its own events', doesMore: true }],
  },
  copy: {
    title: 'Copying and formatting',
    workloads: ['real'],
    contenders: {
      copyAll: 'copies/copy',
      'libxml2-wasm': 'copies/libxml2Copy',
      formatXML: 'copies/format',
      'libxml2-wasm, formatting': 'copies/libxml2Format',
    },
    ratios: [
      { of: 'copyAll', to: 'libxml2-wasm' },
      { of: 'formatXML', to: 'libxml2-wasm, formatting', targets: { real: 1 } },
    ],
  },
  tree: {
    title: 'Reading a tree',
    workloads: ['real'],
    contenders: { parseXML: 'trees/xmlwright', txml: 'trees/txml', xmldom: 'trees/xmldom' },
    ratios: [
      { of: 'parseXML', to: 'txml', targets: { real: 1.5 } },
      { of: 'parseXML', to: 'xmldom' },
    ],
  },
  object: {
    title: 'Objects',
    workloads: ['real'],
    contenders: {
      parseObject: 'objects/parse',
      'fast-xml-parser': 'objects/fastXMLParse',
      'JSON.parse': 'objects/json',
      stringifyObject: 'objects/stringify',
      XMLBuilder: 'objects/fastXMLBuild',
    },
    ratios: [
      { of: 'parseObject', to: 'fast-xml-parser', targets: { real: 7 } },
      { of: 'parseObject', to: 'JSON.parse', targets: { real: 0.45 } },
      { of: 'stringifyObject', to: 'XMLBuilder', targets: { real: 4 } },
    ],
  },
  edit: {
    title: 'Opening, changing one value and saving',
    workloads: ['records'],
    contenders: { editXML: 'edits/xmlwright', xmldom: 'edits/xmldom' },
    ratios: [{ of: 'editXML', to: 'xmldom', targets: { records: 3 } }],
  },
  validate: {
    title: 'Validating',
    workloads: ['statement'],
    contenders: { validate: 'schemas/validate', 'libxml2-wasm': 'libxml2/validate', Xerces: 'Xerces/validate' },
    ratios: [
      { of: 'validate', to: 'libxml2-wasm', targets: { statement: 2.5 } },
      { of: 'validate', to: 'Xerces' },
    ],
  },
  'valid-copy': {
    title: 'Copying under a schema',
    workloads: ['statement'],
    contenders: { 'with the schema': 'schemas/validatedCopy', without: 'schemas/copy' },
    ratios: [{ of: 'with the schema', to: 'without', targets: { statement: 0.6 }, doesMore: true }],
  },
  load: {
    title: 'Loading the library and UBL 2.1 in a new process',
    workloads: ['UBL'],
    contenders: { loadSchema: 'schema-loading/load', 'libxml2-wasm': 'libxml2/load' },
    ratios: [{ of: 'loadSchema', to: 'libxml2-wasm', targets: { UBL: 0.7 } }],
    isCold: true,
  },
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
      { of: 'schema.parse', to: 'fast-xml-parser', targets: { statement: 6 } },
      { of: 'schema.stringify', to: 'XMLBuilder', targets: { statement: 2 } },
    ],
  },
};
