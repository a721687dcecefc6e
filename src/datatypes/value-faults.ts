// Why a text is not a value of a type: the kind of fault, and its words.
import { quote, type XMLConstraint } from '../errors/errors.js';
import type { LexicalSpace } from './primitives.js';
import type { Facets, Pattern, ValueFault } from './simple-type.js';
import { countOf, listAlternatives, Spellings } from './wording.js';

const LONGEST_PATTERN_SHOWN = 120;
const ANCHORS_ADVICE =
  'In XML Schema, ^ and $ are ordinary characters. Take them out of the pattern, or set the option lenient (--lenient).';

/** A union tries its members in turn, so most faults are never read, and wording them would be wasted. */
export class LazyFault implements ValueFault {
  constructor(
    readonly constraint: XMLConstraint,
    readonly expected: ValueFault['expected'],
    private readonly describe: () => string,
    readonly advice?: string | undefined,
  ) {}

  get reason(): string {
    return this.describe();
  }
}

/** The fault of a text that the built-in type `typeName` cannot spell. */
export function lexicalFault({ description }: LexicalSpace, typeName: string): ValueFault {
  return { constraint: 'type', expected: typeName, reason: `is not ${description}` };
}

/** The fault of a list, for the `fault` of its `item`. */
export function itemFault(item: string, fault: ValueFault): ValueFault {
  const describe = (): string => `has the item ${quote(item)}, which ${fault.reason}`;
  return new LazyFault(fault.constraint, fault.expected, describe, fault.advice);
}

/** Of two faults in one value, the first, unless only the second says that it cannot be read as its type at all. */
export function graverFault(first: ValueFault | undefined, second: ValueFault | undefined): ValueFault | undefined {
  return first === undefined || (first.constraint !== 'type' && second?.constraint === 'type') ? second : first;
}

/** The lengths that `facets` allow. */
export function lengthRange({ length, minLength, maxLength }: Facets): [least: number, most: number] {
  return [length ?? minLength ?? 0, length ?? maxLength ?? Infinity];
}

/** The fault of a value that has `count` of `unit`, if the facets do not allow that many. */
export function lengthFault(facets: Facets, count: number, unit: string): ValueFault | undefined {
  const [least, most] = lengthRange(facets);
  if (count >= least && count <= most) return undefined;
  const isShort = count < least;
  const limit = least === most ? `exactly ${least}` : isShort ? `at least ${least}` : `at most ${most}`;
  return {
    constraint: facets.length !== undefined ? 'length' : isShort ? 'minLength' : 'maxLength',
    expected: isShort ? least : most,
    reason: `has ${countOf(count, unit)}, but must have ${limit}`,
  };
}

/** The fault of a text that matches none of `patterns`. */
export function patternFault(patterns: readonly Pattern[]): ValueFault {
  const sources = Object.freeze(patterns.map(({ source }) => source));
  const show = (source: string): string =>
    source.length > LONGEST_PATTERN_SHOWN ? `${source.slice(0, LONGEST_PATTERN_SHOWN)}…` : source;
  return new LazyFault(
    'pattern',
    sources.length === 1 ? sources[0] : sources,
    () => `does not match the pattern ${listAlternatives(sources, [], show)}`,
    patterns.some(({ hasLiteralAnchors }) => hasLiteralAnchors) ? ANCHORS_ADVICE : undefined,
  );
}

/** Makes the faults of texts that are not in `enumeration`. They share one list of its values. */
export function enumerationFaults(enumeration: ReadonlyMap<string, string>): (text: string) => ValueFault {
  let spellings: Spellings | undefined;
  return (text) => {
    spellings ??= new Spellings(Object.freeze([...new Set(enumeration.values())]));
    const values = spellings;
    return new LazyFault('enumeration', values.names, () => `is not ${values.list(text, quote)}`);
  };
}
