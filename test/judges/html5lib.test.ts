import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  defaultTreeAdapter,
  html as names,
  type DefaultTreeAdapterTypes as Parse5,
  parse,
  parseFragment,
  serialize,
} from 'parse5';
import { expect, test } from 'vitest';
import type { XMLStreamWriter } from 'xmlwright';
import { childrenOf, html, nodesOf, refusalOf } from '../methods/html-trees.js';

const FOLDER = fileURLToPath(new URL('../../../shared/data/html5lib/', import.meta.url));
// With scripting on, a parser does not look into noscript.
const OPTIONS = { scriptingEnabled: false };
const NAME = /^[A-Za-z_\u00c0-\u02ff][\w.\u00c0-\u02ff-]*$/;
const ILLEGAL = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

interface Case {
  readonly source: string;
  /** The context element of a fragment, such as `td` or `svg path`. */
  readonly context: string | undefined;
}

function readCases(): Case[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith('.dat'))
    .flatMap((file) =>
      readFileSync(FOLDER + file, 'utf8')
        .split(/^#data\n/m)
        .slice(1),
    )
    .map((text) => ({
      source: text.split(/\n?^#errors$/m)[0],
      context: /^#document-fragment\n(.*)/m.exec(text)?.[1],
    }));
}

function read(source: string, context: string | undefined): Parse5.ParentNode {
  if (context === undefined) return parse(source, OPTIONS);
  const [name, language] = context.split(' ').reverse();
  const uri = { svg: names.NS.SVG, math: names.NS.MATHML }[language] ?? names.NS.HTML;
  return parseFragment(defaultTreeAdapter.createElement(name, uri, []), source, OPTIONS);
}

/** A tree as plain data. */
function shapeOf(node: Parse5.Node): unknown {
  if ('value' in node) return node.value;
  if ('data' in node) return { comment: node.data };
  if ('publicId' in node) return [node.name, node.publicId, node.systemId];
  const attributes = 'attrs' in node ? node.attrs : [];
  return [node.nodeName, 'tagName' in node && node.namespaceURI, attributes, childrenOf(node).map(shapeOf)];
}

const isSame = (a: Parse5.Node, b: Parse5.Node): boolean => JSON.stringify(shapeOf(a)) === JSON.stringify(shapeOf(b));

function isLegalXML(node: Parse5.Node): boolean {
  if ('value' in node) return !ILLEGAL.test(node.value);
  if ('data' in node) return !ILLEGAL.test(node.data) && !/--|-$/.test(node.data);
  if ('publicId' in node) return NAME.test(node.name);
  if (!('tagName' in node)) return true;
  return NAME.test(node.tagName) && node.attrs.every(({ name, value }) => NAME.test(name) && !ILLEGAL.test(value));
}

function write(node: Parse5.Node, writer: XMLStreamWriter): void {
  if ('value' in node) writer.writeCharacters(node.value);
  else if ('data' in node) writer.writeComment(node.data);
  else if ('publicId' in node) {
    writer.writeDTD({ name: node.name, publicId: node.publicId || undefined, systemId: node.systemId || undefined });
  } else if ('tagName' in node) {
    writer.writeStartElement(node.namespaceURI, node.tagName);
    for (const { namespace = '', name, value } of node.attrs) writer.writeAttribute(namespace, name, value);
  }
  for (const child of childrenOf(node)) write(child, writer);
  if ('tagName' in node) writer.writeEndElement();
}

test('each html5lib tree that parse5 can write reads back the same, or is refused', () => {
  const refused: string[] = [];
  const changed: string[] = [];
  let survived = 0;
  for (const { source, context } of readCases()) {
    const tree = read(source, context);
    const nodes = nodesOf(tree);
    if (!nodes.every(isLegalXML) || !isSame(tree, read(serialize(tree, OPTIONS), context))) continue;
    const omitDocumentType = !nodes.some((node) => 'publicId' in node);
    const options = { fragment: context !== undefined, omitMetaTag: true, omitDocumentType };
    let output = '';
    const code = refusalOf(() => {
      output = html((writer) => write(tree, writer), options);
    });
    if (code) refused.push(`${code}: ${source}`);
    else if (isSame(tree, read(output, context))) survived++;
    else changed.push(`${context ?? ''}: ${source} → ${output}`);
  }
  console.log(`html5lib: ${survived} survive, ${refused.length} are refused, ${changed.length} change`);
  expect(changed).toEqual([]);
  expect(survived).toBeGreaterThan(1000);
  expect(refused.length).toBeLessThan(survived / 100);
});
