import type { X2jOptions } from 'fast-xml-parser';
import { XMLError } from '../../src/index.js';

/** Whether the element at this path is one whose content the parser left as source. */
export type StopNodeTest = (path: readonly string[]) => boolean;

/** The test for the option `stopNodes`, or `undefined` if there are none. */
export function stopNodeTest({ stopNodes = [] }: Readonly<X2jOptions>): StopNodeTest | undefined {
  if (stopNodes.length === 0) return undefined;
  const patterns = stopNodes.map((given) => {
    // In a string, the parser takes a leading "*." for "..", which means any depth.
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
        (isAnywhere ? steps.length <= path.length : steps.length === path.length) &&
        steps.every((step, up) => step === '*' || step === path[path.length - 1 - up]),
    );
}
