// Between XML and plain objects. Each library works on its own shape of the same documents.
import { XMLBuilder, XMLParser } from 'fast-xml-parser';
import { parseXML } from 'xmlwright';
import { parseObject, stringifyObject } from 'xmlwright/object';
import { type Contender, flattened } from '../contender.js';
import { inputsOf, onEachInput, sum, textOf } from '../inputs.js';

/** Keeps attributes and leaves numbers as text, as we do. Guessing numbers would cost it more. */
const OPTIONS = { ignoreAttributes: false, parseTagValue: false, ignoreDeclaration: true, ignorePiTags: true };

/** The number of elements in an object of either shape. */
export function countElements(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const counts = Object.entries(value).map(([key, member]) => {
    const items: unknown[] = [member].flat();
    if (key === '#content') return sum(items.map(countElements));
    return /^[@#]/.test(key) ? 0 : items.length + sum(items.map(countElements));
  });
  return sum(counts);
}

const countAll = (values: readonly unknown[]): number => sum(values.map(countElements));

/** Our objects. */
export const parse: Contender = onEachInput(parseObject, countAll);

/** Our objects, from trees that are read off the clock. */
export const parseTree: Contender = (workload) => {
  const trees = inputsOf(workload).map((bytes) => parseXML(bytes));
  return () => {
    const values = trees.map((tree) => parseObject(tree));
    return () => countAll(values);
  };
};

/** fast-xml-parser's objects. */
export const fastXMLParse: Contender = onEachInput((bytes) => new XMLParser(OPTIONS).parse(textOf(bytes)), countAll);

/** `JSON.parse` of our objects, from bytes too. */
export const json: Contender = (workload) => {
  const inputs = inputsOf(workload).map((bytes) => Buffer.from(JSON.stringify(parseObject(bytes))));
  return () => {
    const values = inputs.map((bytes) => JSON.parse(bytes.toString()));
    return () => countAll(values);
  };
};

/** Times `write` on what `read` gives. The shapes order mixed content differently, so start tags are counted. */
export function stringifying<Value>(read: (bytes: Buffer) => Value, write: (value: Value) => string): Contender {
  return (workload) => {
    const values = inputsOf(workload).map((bytes) => read(bytes));
    return () => {
      const texts = values.map((value) => flattened(write(value)));
      return () => sum(texts.map((text) => text.match(/<[^/!?]/g)?.length ?? 0));
    };
  };
}

/** Our objects to XML. */
export const stringify: Contender = stringifying(parseObject, stringifyObject);

/** fast-xml-parser's builder. */
export const fastXMLBuild: Contender = stringifying(
  (bytes) => new XMLParser(OPTIONS).parse(textOf(bytes)),
  (value) => new XMLBuilder(OPTIONS).build(value),
);
