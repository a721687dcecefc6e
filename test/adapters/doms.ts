import { DOMImplementation, DOMParser, XMLSerializer } from '@xmldom/xmldom';
import { JSDOM } from 'jsdom';
import * as slimdom from 'slimdom';

const { window } = new JSDOM();

/** Three DOMs behind the types of a browser's. */
export const DOMS = [
  {
    name: 'xmldom',
    parse: (text: string) => new DOMParser().parseFromString(text, 'text/xml'),
    create: () => new DOMImplementation().createDocument(null, ''),
    print: (node: never) => new XMLSerializer().serializeToString(node),
  },
  {
    name: 'slimdom',
    parse: (text: string) => slimdom.parseXmlDocument(text),
    create: () => new slimdom.Document(),
    print: (node: never) => new slimdom.XMLSerializer().serializeToString(node),
  },
  {
    name: 'jsdom',
    parse: (text: string) => new window.DOMParser().parseFromString(text, 'text/xml'),
    create: () => window.document.implementation.createDocument(null, ''),
    print: (node: never) => new window.XMLSerializer().serializeToString(node),
  },
] as unknown as { name: string; parse(text: string): Document; create(): Document; print(node: Node): string }[];
