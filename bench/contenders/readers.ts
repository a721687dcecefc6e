// Each reader starts from bytes, and touches every element name, attribute value and text, with references decoded.
import { Parser } from 'saxen';
import { SaxesParser } from 'saxes';
import { parse, type TNode } from 'txml/txml';
import { createReader } from 'xmlwright';
import { type Contender, touch } from '../contender.js';
import { documentOf } from './strings.js';

function reading(read: (bytes: Buffer) => number): Contender {
  return (workload) => {
    const bytes = documentOf(workload);
    return () => read(bytes);
  };
}

function readAll(input: Buffer | string): number {
  const reader = createReader(input);
  let sum = 0;
  while (reader.hasNext()) {
    const type = reader.next();
    if (type === 'characters') sum += touch(reader.text);
    if (type !== 'startElement') continue;
    sum += touch(reader.name);
    for (const attribute of reader.attributes) sum += touch(attribute.value);
  }
  return sum;
}

/** Our pull reader. */
export const xmlwright: Contender = reading(readAll);

/** The same in a process that has read strings and bytes of many kinds, as a long-lived server would have. */
export const afterOtherUse: Contender = (workload, path) => {
  for (const word of ['plain', 'Größe', '日本製', '&e;', 'line\r\n']) {
    for (const count of [1, 2000]) {
      const text = `<!DOCTYPE r [<!ENTITY e "<b>e</b>">]><r>${`<a b="c">${word}</a>`.repeat(count)}</r>`;
      for (const input of [text, `<a b="c">x</a>`, Buffer.from(text), Buffer.from(`\ufeff${text}`, 'utf16le')])
        readAll(input);
    }
  }
  return xmlwright(workload, path);
};

/** saxes, with namespaces. */
export const saxes: Contender = reading((bytes) => {
  const parser = new SaxesParser({ xmlns: true });
  let sum = 0;
  parser.on('opentag', ({ name, attributes }) => {
    sum += touch(name);
    for (const key in attributes) if (!isDeclaration(key)) sum += touch(attributes[key].value);
  });
  parser.on('text', (text) => {
    sum += touch(text);
  });
  parser.write(bytes.toString()).close();
  return sum;
});

/** saxen, without namespaces. */
export const saxen: Contender = reading((bytes) => {
  const parser = new Parser();
  let sum = 0;
  parser.on('openTag', (name, getAttributes, decode) => {
    sum += touch(name);
    const attributes = getAttributes();
    for (const key in attributes) if (!isDeclaration(key)) sum += touch(decode(attributes[key]));
  });
  parser.on('text', (text, decode) => {
    sum += touch(decode(text));
  });
  parser.parse(bytes.toString());
  return sum;
});

/** txml, which builds a tree. */
export const txml: Contender = reading((bytes) =>
  touchNodes(parse(bytes.toString(), { decodeEntities: true, keepWhitespace: true })),
);

function touchNodes(nodes: readonly (TNode | string)[]): number {
  let sum = 0;
  for (const node of nodes) {
    if (typeof node === 'string') {
      sum += touch(node);
    } else {
      sum += touch(node.tagName) + touchNodes(node.children);
      for (const key in node.attributes) if (!isDeclaration(key)) sum += touch(node.attributes[key] ?? '');
    }
  }
  return sum;
}

function isDeclaration(name: string): boolean {
  return name === 'xmlns' || name === 'xmlns:g';
}
