// Each adapter and its peer get the same tree, made before the clock starts.
import { DOMParser, type Document, XMLSerializer } from '@xmldom/xmldom';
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
