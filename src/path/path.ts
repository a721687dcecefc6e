import type { Value } from '../contracts/xml-stream-writer.js';
import { isRecord } from '../engine/records.js';
import { intern } from '../engine/strings.js';
import { quote, XMLError } from '../errors/errors.js';
import { isWritableBinding } from '../namespaces/bindings.js';
import type { OptionRule } from '../options/option-set.js';
import type { ExpandedName } from '../syntax/names.js';
import { valueText } from '../writer/values.js';
import { ANY_NAME, invalidPath, type ParsedPath, type PathStep, type Predicate, parsePath } from './parse-path.js';

/** A path such as `'order/item[@id]'`, or one with the values of its `$1`, `$2` and so on: `['item[@id=$1]', id]`. */
export type XMLPath = string | readonly [path: string, ...values: Value[]];

/** The option of everything that takes paths. */
export interface PathOptions {
  /**
   * From prefix to URI; `''` is for elements without a prefix. In a path, these prefixes match by namespace, whatever
   * prefix the document uses. Any other name matches as it is written.
   */
  namespaces?: Readonly<Record<string, string>> | undefined;
}

/** The option `namespaces`, once it is checked. */
export type PathNamespaces = ReadonlyMap<string, string>;

/** A path that is ready to be matched. */
export interface CompiledPath extends ParsedPath {
  readonly values: readonly string[];
  readonly namespaces: PathNamespaces;
}

/** Where a path is used, which decides what it may hold. */
interface PathUse {
  /** Whether it may end in an attribute. */
  readonly takesAttribute?: boolean;
  /** Whether it is matched on a stream, where an element's content comes too late for the steps below it. */
  readonly isStreamed?: boolean;
}

/** The rule of the option `namespaces`. */
export const NAMESPACES_RULE: OptionRule = [
  undefined,
  (value) => isRecord(value) && Object.entries(value).every(([prefix, uri]) => isWritableBinding(prefix, uri)),
  'an object from prefix to URI',
];

/** What paths are matched with where the option `namespaces` is not given. */
export const NO_NAMESPACES: PathNamespaces = new Map();
const MOST_PATHS = 1000;
const parsedPaths = new Map<string, ParsedPath>();

/** The value of the option `namespaces`, which has passed its rule, as paths take it. */
export function toPathNamespaces(option: PathOptions['namespaces']): PathNamespaces {
  return option === undefined ? NO_NAMESPACES : new Map(Object.entries(option));
}

/** Checks a user's path and fills in its values, or throws `invalid-path`. A text is parsed only once. */
export function compilePath(path: XMLPath, namespaces: PathNamespaces, use: PathUse = {}): CompiledPath {
  const [text, ...values] = Array.isArray(path) ? path : [path];
  if (typeof text !== 'string') {
    const advice = "Give a string, or one with values: ['item[@id=$1]', id].";
    throw new XMLError('invalid-path', `A path cannot be ${quote(text)}`, advice);
  }
  const { isAbsolute, steps, attribute, valueCount } = parsedPaths.get(text) ?? parseAndKeep(text);
  if (valueCount !== values.length) {
    const problem = `takes ${valueCount} ${valueCount === 1 ? 'value' : 'values'}, but has ${values.length}`;
    throw invalidPath(text, problem, "Write $1 without quotes, and its value after the path: ['item[@id=$1]', id].");
  }
  if (attribute && !use.takesAttribute) {
    throw invalidPath(text, 'ends in an attribute, where an element is meant', 'Leave out the last step.');
  }
  if (use.isStreamed && steps.slice(0, -1).some((step) => step.predicates.some(isAboutContent))) {
    const advice = 'On a stream, only the last step can ask that. End the path there, and go on in each match.';
    throw invalidPath(text, 'asks about the content of an element on the way', advice);
  }
  const texts = values.map((value) => textOfValue(value, text));
  if (valueCount > 0) checkPositions(text, steps, texts);
  return { text, isAbsolute, steps, attribute, valueCount, values: texts, namespaces };
}

/** The path to every element of this namespace and local name. */
export function pathOfName({ namespaceURI, localName }: ExpandedName, namespaces: PathNamespaces): CompiledPath {
  const steps = [{ axis: 'child', test: { ...ANY_NAME, localName, namespaceURI }, predicates: [] }] as const;
  const parsed = { text: localName, isAbsolute: false, steps, attribute: undefined, valueCount: 0 };
  return { ...parsed, values: [], namespaces };
}

/** Whether a predicate needs more of an element than its start tag. */
export function isAboutContent({ kind }: Predicate): boolean {
  return kind === 'self' || kind === 'child';
}

function parseAndKeep(text: string): ParsedPath {
  // The cache outlives the document that the text may have been cut from.
  const parsed = parsePath(intern(text));
  if (parsedPaths.size >= MOST_PATHS) parsedPaths.clear();
  parsedPaths.set(parsed.text, parsed);
  return parsed;
}

function textOfValue(value: Value, path: string): string {
  try {
    return valueText(value);
  } catch (error) {
    const problem = `The path ${quote(path)} cannot take ${quote(value)} as a value`;
    throw error instanceof XMLError ? new XMLError(error.code, problem, error.advice) : error;
  }
}

function checkPositions(text: string, steps: readonly PathStep[], values: readonly string[]): void {
  for (const { kind, equals } of steps.flatMap((step) => step.predicates)) {
    if (kind === 'position' && typeof equals === 'number' && !/^[1-9]\d*$/.test(values[equals])) {
      throw invalidPath(text, `has ${quote(values[equals])} as a position`, 'Give a whole number from 1.');
    }
  }
}
