import type { X2jOptions } from 'fast-xml-parser';
import { XMLError } from '../../src/index.js';
import type { Undecoded } from '../shared/references.js';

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

/** What a parser with these options leaves undecoded. */
export function undecodedBy({ processEntities = true, htmlEntities, entityDecoder }: Readonly<X2jOptions>): Undecoded {
  const settings = typeof processEntities === 'object' ? (processEntities ?? {}) : { enabled: processEntities };
  if (settings.enabled === false) return 'all';
  if (settings.allowedTags || settings.tagFilter) {
    const problem = 'With allowedTags or tagFilter, it is not known which strings were decoded';
    throw new XMLError('invalid-option', problem, 'Parse with processEntities true or false.');
  }
  return htmlEntities || entityDecoder ? 'none' : 'numeric';
}
