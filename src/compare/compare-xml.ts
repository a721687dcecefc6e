import { XMLError } from '../errors/errors.js';
import { flag, OptionSet } from '../options/option-set.js';
import { compilePath, NAMESPACES_RULE, type PathOptions, toPathNamespaces, type XMLPath } from '../path/path.js';
import type { XMLInput } from '../reader/cursors/open-input.js';
import { type ComparedAttribute, type ComparedNode, compareNames, isNamesake } from './compared-node.js';
import {
  attributeDifference,
  nodeDifference,
  pathsOfChildren,
  valueDifference,
  type XMLDifference,
} from './differences.js';
import { Pairing } from './pairing.js';
import { type Omissions, readInput } from './read-input.js';

/** The options of `compareXML`. `namespaces` is for the paths of `ignore`. */
export interface CompareOptions extends PathOptions {
  /** Makes comments count. */
  comments?: boolean | undefined;
  /** Makes all blank text inside the root count. */
  whitespace?: boolean | undefined;
  /** The paths of what to leave out on both sides, at any depth. They may end in an attribute. */
  ignore?: readonly XMLPath[] | undefined;
}

/** Two nodes that stand for each other. */
interface Counterparts {
  readonly actual: ComparedNode;
  readonly expected: ComparedNode;
  /** Whether blank text counts where they stand. */
  readonly keepsBlanks: boolean;
}

interface PlacedCounterparts extends Counterparts {
  readonly actualPath: string;
  readonly expectedPath: string;
}

const OPTIONS = new OptionSet<CompareOptions>({
  comments: flag(false),
  whitespace: flag(false),
  ignore: [[], Array.isArray, 'an array of paths'],
  namespaces: NAMESPACES_RULE,
});

/**
 * The differences between two documents, in document order, and none if they mean the same. Prefixes, the order of
 * attributes, the spelling of text, comments and indentation do not count.
 */
export function compareXML(actual: XMLInput, expected: XMLInput, options?: CompareOptions): XMLDifference[] {
  const { comments, whitespace = false, ignore = [], namespaces } = OPTIONS.resolve(options);
  const paths = ignore.map((path) => compilePath(path, toPathNamespaces(namespaces), { takesAttribute: true }));
  const omissions = { paths, comments: !comments };
  const documents = {
    actual: readSide(actual, 'actual', omissions),
    expected: readSide(expected, 'expected', omissions),
    keepsBlanks: whitespace,
  };
  // Most comparisons find nothing, and finding that needs no pairing and no paths.
  return areEqual(documents) ? [] : listDifferences({ ...documents, actualPath: '', expectedPath: '' });
}

/** A fault in reading says which of the two inputs has it. */
function readSide(input: XMLInput, source: 'actual' | 'expected', omissions: Omissions): ComparedNode {
  try {
    return readInput(input, omissions);
  } catch (error) {
    throw error instanceof XMLError ? error.at({ source }) : error;
  }
}

/** Where just one of the two is mixed they differ anyway, and the indentation of both would only add to the list. */
function keepsBlanksInside({ actual, expected, keepsBlanks }: Counterparts): boolean {
  return keepsBlanks || (actual.isMixed && expected.isMixed);
}

/** The children of `node` that count beside those of `other`. */
function contentBeside(node: ComparedNode, other: ComparedNode, keepsBlanks: boolean): readonly ComparedNode[] {
  const isLeftByRemoval = node.blanks === 'line-break' && other.hasMarkup;
  return node.content(keepsBlanks || (node.isMixed && !node.isTextual && !isLeftByRemoval));
}

function areEqual(documents: Counterparts): boolean {
  const waiting = [documents];
  for (let pair = waiting.pop(); pair; pair = waiting.pop()) {
    const keepsBlanks = keepsBlanksInside(pair);
    const left = contentBeside(pair.actual, pair.expected, keepsBlanks);
    const right = contentBeside(pair.expected, pair.actual, keepsBlanks);
    if (left.length !== right.length) return false;
    for (let at = 0; at < left.length; at++) {
      const actual = left[at];
      const expected = right[at];
      if (!isNamesake(actual, expected) || actual.text !== expected.text) return false;
      if (actual.kind !== 'element') continue;
      if (someAttributeDiffers(actual, expected, stop)) return false;
      if (actual.children.length + expected.children.length > 0) waiting.push({ actual, expected, keepsBlanks });
    }
  }
  return true;
}

const stop = (): boolean => true;

/** Gives `visit` each attribute that differs, until it returns true. Returns whether it did. */
function someAttributeDiffers(
  { attributes: left }: ComparedNode,
  { attributes: right }: ComparedNode,
  visit: (actual: ComparedAttribute | undefined, expected: ComparedAttribute | undefined) => boolean,
): boolean {
  for (let at1 = 0, at2 = 0; at1 < left.length || at2 < right.length; ) {
    const order = at1 === left.length ? 1 : at2 === right.length ? -1 : compareNames(left[at1], right[at2]);
    const actual = order <= 0 ? left[at1++] : undefined;
    const expected = order >= 0 ? right[at2++] : undefined;
    if (actual?.meaning !== expected?.meaning && visit(actual, expected)) return true;
  }
  return false;
}

function listDifferences(documents: PlacedCounterparts): XMLDifference[] {
  const differences: XMLDifference[] = [];
  const pairing = new Pairing();
  const waiting: (PlacedCounterparts | XMLDifference)[] = [documents];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if ('message' in next) differences.push(next);
    else for (const found of compareElements(next, pairing).reverse()) waiting.push(found);
  }
  return differences;
}

/** The differences of two elements themselves, and between them the children that are yet to be compared. */
function compareElements(pair: PlacedCounterparts, pairing: Pairing): (PlacedCounterparts | XMLDifference)[] {
  const { actualPath, expectedPath } = pair;
  const found: (PlacedCounterparts | XMLDifference)[] = [];
  someAttributeDiffers(pair.actual, pair.expected, (actual, expected) => {
    found.push(attributeDifference(actual ? actualPath : expectedPath, actual, expected));
    return false;
  });

  pair.actual.separateTexts();
  pair.expected.separateTexts();
  const keepsBlanks = keepsBlanksInside(pair);
  const left = contentBeside(pair.actual, pair.expected, keepsBlanks);
  const right = contentBeside(pair.expected, pair.actual, keepsBlanks);
  const [actualText, expectedText] = [onlyText(left), onlyText(right)];
  if (actualText !== undefined && expectedText !== undefined) {
    if (actualText !== expectedText) found.push(valueDifference(actualPath, 'text', actualText, expectedText));
    return found;
  }

  const inActual = pathsOfChildren(pair.actual, actualPath);
  const inExpected = pathsOfChildren(pair.expected, expectedPath);
  for (const [actual, expected] of pairing.unequalPairs(left, right, keepsBlanks)) {
    if (!actual) found.push(nodeDifference(inExpected(expected as ComparedNode), undefined, expected));
    else if (!expected || !isNamesake(actual, expected) || actual.text !== expected.text) {
      found.push(nodeDifference(inActual(actual), actual, expected));
    } else if (actual.kind === 'element') {
      found.push({ actual, expected, keepsBlanks, actualPath: inActual(actual), expectedPath: inExpected(expected) });
    }
  }
  return found;
}

/** The value of an element that holds nothing but text. */
function onlyText(content: readonly ComparedNode[]): string | undefined {
  if (content.length === 0) return '';
  return content.length === 1 && content[0].kind === 'text' ? content[0].text : undefined;
}
