import type { X2jOptions } from 'fast-xml-parser';

/** The options with which fast-xml-parser loses least. Give them both to its `XMLParser` and to `writeFastXML`. */
export const fastXMLOptions: Readonly<X2jOptions> = Object.freeze({
  preserveOrder: true,
  ignoreAttributes: false,
  allowBooleanAttributes: true,
  trimValues: false,
  parseTagValue: false,
  // Otherwise "&#233;" and "&amp;#233;" give the same string.
  processEntities: false,
  cdataPropName: '#cdata',
  commentPropName: '#comment',
  maxNestedTags: Number.POSITIVE_INFINITY,
  // Otherwise it builds the path of each node as a string, in time that grows with depth.
  jPath: false,
});
