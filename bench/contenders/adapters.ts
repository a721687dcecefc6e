// Each adapter and its peer get the same tree, made before the clock starts.
import { DOMParser, type Document, XMLSerializer } from '@xmldom/xmldom';
import { XMLBuilder, XMLParser } from 'fast-xml-parser';
import { createStringWriter } from 'xmlwright';
import { serializeDOM } from 'xmlwright/dom';
import { writeFastXML } from 'xmlwright/fast-xml-parser';
import type { Contender } from '../contender.js';
import type { Workload } from '../workloads.js';
import { treeOf } from './fast-xml-parser.js';
import { documentOf } from './strings.js';

const domOf = (workload: Workload): Document =>
  new DOMParser().parseFromString(documentOf(workload).toString(), 'text/xml');

/** Our serializer, on xmldom's tree. */
export const fromDOM: Contender = (workload) => {
  const document = domOf(workload);
  return () => Buffer.from(serializeDOM(document));
};

/** xmldom's own serializer. */
export const xmldom: Contender = (workload) => {
  const document = domOf(workload);
  return () => Buffer.from(new XMLSerializer().serializeToString(document));
};

/** Our writer, on the object that fast-xml-parser's builder takes. */
export const fromFastXML: Contender = (workload) => {
  const tree = treeOf(workload);
  return () => {
    const writer = createStringWriter();
    writeFastXML(tree, writer, { ignoreAttributes: false });
    return writer.toBytes();
  };
};

const ORDERED = { ignoreAttributes: false, preserveOrder: true, parseTagValue: false, trimValues: false };
const orderedTreeOf = (workload: Workload): unknown => new XMLParser(ORDERED).parse(documentOf(workload).toString());

/** Our writer, on the ordered form of fast-xml-parser. */
export const fromOrdered: Contender = (workload) => {
  const tree = orderedTreeOf(workload);
  return () => {
    const writer = createStringWriter();
    writeFastXML(tree, writer, ORDERED);
    return writer.toBytes();
  };
};

/** Its own builder, on the ordered form. */
export const orderedBuilder: Contender = (workload) => {
  const tree = orderedTreeOf(workload);
  const builder = new XMLBuilder(ORDERED);
  return () => Buffer.from(builder.build(tree));
};
