import type { Group } from './group.js';

/** The groups for reading. */
export const READING: Readonly<Record<string, Group>> = {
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
      { of: 'xmlwright', to: 'easysax' },
      { of: 'xmlwright', to: 'saxen' },
      { of: 'xmlwright', to: 'saxes' },
      { of: 'xmlwright', to: 'Woodstox' },
      { of: 'xmlwright after other input', to: 'xmlwright', doesMore: true },
    ],
  },
  documents: {
    title: 'Reading flat, deeply indented and small documents',
    workloads: ['records', 'statement', 'UBL'],
    contenders: { xmlwright: 'readers/xmlwright', 'with for…of': 'readers/iterated' },
    ratios: [{ of: 'with for…of', to: 'xmlwright' }],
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
      { of: 'formatXML', to: 'libxml2-wasm, formatting' },
    ],
  },
  tree: {
    title: 'Reading a tree',
    workloads: ['real'],
    contenders: { parseXML: 'trees/xmlwright', txml: 'trees/txml', xmldom: 'trees/xmldom' },
    ratios: [
      { of: 'parseXML', to: 'txml' },
      { of: 'parseXML', to: 'xmldom' },
    ],
  },
  object: {
    title: 'Objects',
    workloads: ['real'],
    contenders: {
      parseObject: 'objects/parse',
      'parseObject of a tree': 'objects/parseTree',
      'fast-xml-parser': 'objects/fastXMLParse',
      'JSON.parse': 'objects/json',
      stringifyObject: 'objects/stringify',
      XMLBuilder: 'objects/fastXMLBuild',
    },
    ratios: [
      { of: 'parseObject', to: 'fast-xml-parser' },
      { of: 'parseObject', to: 'JSON.parse' },
      { of: 'parseObject of a tree', to: 'parseObject' },
      { of: 'stringifyObject', to: 'XMLBuilder' },
    ],
  },
  shape: {
    title: 'Objects by a shape',
    workloads: ['records', 'statement'],
    contenders: { 'no shape': 'shapes/none', everything: 'shapes/everything', 'a tenth': 'shapes/tenth' },
    ratios: [
      { of: 'everything', to: 'no shape' },
      { of: 'a tenth', to: 'no shape' },
    ],
  },
};
