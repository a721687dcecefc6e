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
  // With decoding on, "&#233;" and "&amp;#233;" give the same string.
  processEntities: false,
  cdataPropName: '#cdata',
  commentPropName: '#comment',
  maxNestedTags: Number.POSITIVE_INFINITY,
  // With jPath on, the parser builds the path of each node as a string, in time that grows with depth.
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

/** Whether the element at this path is one whose content the parser left as source. */
export type StopNodeTest = (path: readonly string[]) => boolean;

/** The test for the option `stopNodes`, or `undefined` if there are none. */
export function stopNodeTest({ stopNodes = [] }: Readonly<X2jOptions>): StopNodeTest | undefined {
  if (stopNodes.length === 0) return undefined;
  const patterns = stopNodes.map((given) => {
    // In a string, the parser takes a leading "*." for "..", which stands for one or more elements.
    const text = typeof given === 'string' ? given.replace(/^\*\./, '..') : given.pattern;
    const isAnywhere = text.startsWith('..');
    const steps = text.slice(isAnywhere ? 2 : 0).split('.');
    const hasOwnSeparator = typeof given !== 'string' && given.separator !== '.';
    if (hasOwnSeparator || steps.some((step) => /^$|\[|::|:(first|last|odd|even|nth\(\d+\))$/.test(step))) {
      const advice = "Name stop nodes by their path alone, as in 'a.b', 'a.*.c' or '*.c'.";
      throw new XMLError('invalid-option', `The stop node ${JSON.stringify(text)} cannot be found again`, advice);
    }
    return { isAnywhere, steps: steps.reverse() };
  });
  return (path) =>
    patterns.some(
      ({ isAnywhere, steps }) =>
        (isAnywhere ? steps.length < path.length : steps.length === path.length) &&
        steps.every((step, up) => step === '*' || step === path[path.length - 1 - up]),
    );
}
