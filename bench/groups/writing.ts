import type { Group } from './group.js';

const NPM_WRITERS = ['xml-writer', 'xmlbuilder', 'fast-xml-parser'];
const WRITERS = {
  xmlwright: 'xmlwright/write',
  'xml template': 'xmlwright/template',
  'xml-writer': 'xml-writer/write',
  xmlbuilder: 'xmlbuilder/write',
  'fast-xml-parser': 'fast-xml-parser/write',
  'unchecked strings': 'strings/writeBatched',
};

/** The groups for writing. */
export const WRITING: Readonly<Record<string, Group>> = {
  write: {
    title: 'Writing to UTF-8 bytes',
    workloads: ['records', 'prose', 'namespaced'],
    contenders: { ...WRITERS, Woodstox: 'Woodstox/write' },
    ratios: [
      { of: 'xmlwright', to: NPM_WRITERS },
      { of: 'xmlwright', to: 'unchecked strings' },
      { of: 'xml template', to: 'unchecked strings' },
      { of: 'xmlwright', to: 'Woodstox' },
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
      { of: 'xmlwright', to: 'xml-writer' },
      { of: 'xmlwright', to: 'unchecked strings' },
      { of: 'xmlwright, indented', to: 'xml-writer, indented' },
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
      'html, indented': 'xmlwright/indentedHTML',
      Shift_JIS: 'xmlwright/shiftJIS',
      'after other options': 'xmlwright/writeAfterOtherUse',
    },
    ratios: ['indent', 'ISO-8859-1', 'html', 'html, indented', 'Shift_JIS', 'after other options'].map((of) => ({
      of,
      to: 'no options',
      doesMore: true,
    })),
  },
  content: {
    title: 'Other content, and a canonical form',
    workloads: ['records'],
    contenders: {
      text: 'xmlwright/write',
      'each description as CDATA': 'xmlwright/cdata',
      'a comment for each record': 'xmlwright/commented',
      'exc-c14n': 'xmlwright/canonical',
    },
    ratios: ['each description as CDATA', 'a comment for each record', 'exc-c14n'].map((of) => ({ of, to: 'text' })),
  },
  sax: {
    title: "Writing SAX events, beside the JDK's serializer",
    workloads: ['records', 'namespaced'],
    contenders: {
      SAX2XMLStreamWriter: 'sax/write',
      'direct calls': 'xmlwright/write',
      Transformer: 'Transformer/write',
    },
    ratios: [
      { of: 'SAX2XMLStreamWriter', to: 'direct calls', doesMore: true },
      { of: 'SAX2XMLStreamWriter', to: 'Transformer' },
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
    ratios: [{ of: 'xmlwright', to: 'fast-xml-parser' }],
    isCold: true,
  },
};
