import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStringWriter, XMLError, xml } from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { awkwardText, randomOptions } from '../support/random-calls.js';

const staticText = fc.constantFrom('a', ' b ', '<&>', '"', 'é€', ' ').map((text) => ({ text }));
const value = fc
  .oneof(awkwardText, fc.constantFrom(null, undefined, 0, 1e21, 5n, new Date(0), ''))
  .map((hole) => ({ hole }));
const attributes = fc.dictionary(
  fc.constantFrom('x', 'y', 'p:x', 'é'),
  fc.array(fc.oneof(staticText, value), { maxLength: 2 }),
  { maxKeys: 2 },
);
const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(
    fc.oneof(
      { maxDepth: 4 },
      value,
      staticText,
      fc.constantFrom({ comment: 'c' }, { text: 'a' }, { text: 'b' }),
      tie('element'),
      tie('element'),
      fc.record({ list: fc.array(tie('nodes'), { maxLength: 2 }) }),
    ),
    { maxLength: 3 },
  ),
  element: fc.record({
    name: fc.constantFrom('a', 'b', 'p:a', 'div', 'größe', 'br'),
    attributes,
    children: tie('nodes'),
  }),
}));

function templateOf(list) {
  const strings = [''];
  const values = [];
  const add = (text) => strings.push(strings.pop() + text);
  const addNode = (node) => {
    if ('hole' in node || node.list) {
      values.push(node.list ? node.list.map(templateOf) : node.hole);
      strings.push('');
    } else if (node.text) add(node.text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`));
    else if (node.comment) add(`<!--${node.comment}-->`);
    else {
      add(`<${node.name}`);
      for (const [name, parts] of Object.entries(node.attributes)) {
        add(` ${name}="`);
        parts.forEach(addNode);
        add('"');
      }
      add('>');
      node.children.forEach(addNode);
      add(`</${node.name}>`);
    }
  };
  list.forEach(addNode);
  return xml(Object.assign(strings, { raw: strings }), ...values);
}

function textOf({ text, hole }) {
  if (hole === 1e21) return '1000000000000000000000';
  return text ?? (hole instanceof Date ? '1970-01-01T00:00:00.000Z' : String(hole ?? ''));
}

const flatten = (list) => list.flatMap((node) => (node.list ? flatten(node.list.flat()) : [node]));

function writeCalls(writer, list) {
  let text = '';
  for (const node of flatten(list)) {
    if (!node.name && !node.comment) {
      text += textOf(node);
      continue;
    }
    writer.writeCharacters(text);
    text = '';
    if (node.comment) writer.writeComment(node.comment);
    else {
      writer.writeStartElement(node.name);
      for (const [name, parts] of Object.entries(node.attributes)) {
        const isDropped = parts.length === 1 && 'hole' in parts[0] && (parts[0].hole ?? null) === null;
        if (!isDropped) writer.writeAttribute(name, parts.map(textOf).join(''));
      }
      writeCalls(writer, node.children);
      writer.writeEndElement();
    }
  }
  writer.writeCharacters(text);
}

const options = fc.oneof(
  randomOptions,
  randomOptions.map((given) => ({ ...given, indent: 2 })),
  fc.constantFrom(
    {},
    { method: 'html' },
    { method: 'xhtml' },
    { method: 'text' },
    { method: 'exc-c14n' },
    { method: 'auto' },
  ),
);
const surroundings = fc.constantFrom(
  (w) => w.writeStartElement('r').writeNamespace('p', 'urn:a'),
  (w) => w.writeStartElement('r').writeNamespace('p', 'urn:a').writeStartElement('s').writeAttribute('t', 1),
  (w) => w.writeStartElement('r').writeNamespace('p', 'urn:a').writeEmptyElement('s'),
  (w) =>
    w.writeStartElement('r').writeNamespace('p', 'urn:a').writeElement('s', 'x'.repeat(70_000)).writeElement('s', 1),
  (w) => w.writeStartElement('r').writeElement('s', 1),
);

function outcome(open, fill, given) {
  const writer = open(createStringWriter(given));
  let code;
  try {
    fill(writer);
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    code = error.code;
  }
  return {
    code,
    output: () =>
      writer
        .writeEndDocument()
        .toString()
        .replace(/x{70000}/, 'x'),
  };
}

test('a template equals the same calls under random options, or is rejected as they are and writes nothing', () => {
  fc.assert(
    fc.property(nodes, surroundings, fc.array(options, { minLength: 1, maxLength: 3 }), (list, open, optionSets) => {
      const template = templateOf(list);
      for (const given of optionSets) {
        const calls = outcome(open, (w) => writeCalls(w, list), given);
        const filled = outcome(open, (w) => template.writeTo(w), given);
        expect(filled.code).toBe(calls.code);
        expect(filled.output()).toBe((calls.code ? outcome(open, () => {}, given) : calls).output());
      }
    }),
    propertyRuns(1000),
  );
});
