import { UNKNOWN_ENTITY_MARK } from '../contracts/internal-cursor.js';
import { createStringWriter } from '../writer/string-writer.js';
import type { ComparedAttribute, ComparedNode } from './compared-node.js';

/** One way in which two documents differ. */
export interface XMLDifference {
  /** `'missing'` is only in the expected document, and `'extra'` only in the actual one. */
  readonly kind: 'missing' | 'extra' | 'changed';
  /** An XPath such as `/order/item[2]/@id`: in the expected document for what is missing, and else in the actual one. */
  readonly path: string;
  /** The value of an attribute or a text, or the XML of any other node. `undefined` if it is missing. */
  readonly actual: string | undefined;
  /** The same from the expected document. `undefined` if it is extra. */
  readonly expected: string | undefined;
  /** All of that in one line. */
  readonly message: string;
}

const LONGEST_SHOWN = 80;
/** How much of what two long values share is shown before the place where they part. */
const LEAD_IN = 20;
const LONGEST_PATH_SHOWN = 200;

const NOUNS = {
  document: 'document',
  element: 'element',
  text: 'text',
  comment: 'comment',
  processingInstruction: 'instruction',
} as const;

/** Characters that a reader of the message could not see, or tell from a space. */
const INVISIBLE = /(?! )[\p{C}\p{Z}]/gu;
const MARKS = /\p{M}/gu;

/** The difference of two nodes that are not compared further, or of one without a counterpart. */
export function nodeDifference(path: string, actual?: ComparedNode, expected?: ComparedNode): XMLDifference {
  const node = (actual ?? expected) as ComparedNode;
  if (node.kind === 'text') return valueDifference(path, 'text', actual?.text, expected?.text);
  const [actualXML, expectedXML] = [actual && markupOf(actual), expected && markupOf(expected)];
  if (actual && expected && node.kind === 'element') {
    const showsNamespace = actual.namespaceURI !== expected.namespaceURI;
    const [found, wanted] = [actual, expected].map(({ name, namespaceURI }) =>
      showsNamespace ? `<${name.name}> in ${namespaceURI || 'no namespace'}` : `<${name.name}>`,
    );
    return difference(path, actualXML, expectedXML, `expected the element ${wanted}, but found ${found}`);
  }
  const show = (xml: string): string => visible(xml.replace(/\n[ \t]*/g, actual && expected ? '$&' : ''));
  return difference(path, actualXML, expectedXML, describe(NOUNS[node.kind], actualXML, expectedXML, show));
}

/** The difference of two attributes of one name, or of one without a counterpart. */
export function attributeDifference(
  elementPath: string,
  actual?: ComparedAttribute,
  expected?: ComparedAttribute,
): XMLDifference {
  const path = `${elementPath}/@${(actual ?? expected)?.name}`;
  // Two xsi:types can differ in nothing but what their prefix stands for.
  const form = actual?.text === expected?.text ? 'meaning' : 'text';
  return valueDifference(path, 'attribute', actual?.[form], expected?.[form]);
}

/** The difference of two texts or values. */
export function valueDifference(
  path: string,
  noun: 'text' | 'attribute',
  actualText: string | undefined,
  expectedText: string | undefined,
): XMLDifference {
  const [actual, expected] = [actualText, expectedText].map((text) => text && withReferences(text));
  return difference(
    path,
    actual,
    expected,
    describe(noun, actual, expected, (text) => visible(JSON.stringify(text))),
  );
}

function difference(
  path: string,
  actual: string | undefined,
  expected: string | undefined,
  what: string,
): XMLDifference {
  const kind = actual === undefined ? 'missing' : expected === undefined ? 'extra' : 'changed';
  const place = path.length > LONGEST_PATH_SHOWN ? `…${path.slice(-LONGEST_PATH_SHOWN)}` : path;
  return { kind, path, actual, expected, message: `${place}: ${what}` };
}

function describe(
  noun: string,
  actual: string | undefined,
  expected: string | undefined,
  show: (text: string) => string,
): string {
  if (actual === undefined) return `missing ${noun} ${show(excerpt(expected as string, 0))}`;
  if (expected === undefined) return `extra ${noun} ${show(excerpt(actual, 0))}`;
  let shared = 0;
  while (shared < actual.length && actual[shared] === expected[shared]) shared++;
  const start = shared > LONGEST_SHOWN - LEAD_IN ? shared - LEAD_IN : 0;
  const [found, wanted] = [actual, expected].map((text) => show(excerpt(text, start)));
  // An accent as a character of its own looks like one that is part of its letter.
  const form = (text: string): string => (found.normalize() === wanted.normalize() ? visible(text, MARKS) : text);
  return `expected ${form(wanted)}, but found ${form(found)}`;
}

function excerpt(text: string, start: number): string {
  const isInPair = (index: number): boolean => (text.codePointAt(index - 1) ?? 0) > 0xffff;
  const [from, end] = [start, start + LONGEST_SHOWN].map((index) => (isInPair(index) ? index - 1 : index));
  return `${from > 0 ? '…' : ''}${text.slice(from, end)}${end < text.length ? '…' : ''}`;
}

function visible(text: string, hidden = INVISIBLE): string {
  return text.replace(hidden, (character) =>
    character === '\n' ? '\\n' : `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}

function withReferences(text: string): string {
  return text.replaceAll(UNKNOWN_ENTITY_MARK, '&');
}

function markupOf(top: ComparedNode): string {
  const writer = createStringWriter({ fragment: true, invalidCharacters: 'replace' });
  // `undefined` stands for an end tag.
  const waiting: (ComparedNode | undefined)[] = [top];
  while (waiting.length > 0) {
    const node = waiting.pop();
    if (node === undefined) writer.writeEndElement();
    else if (node.kind === 'text') writer.writeCharacters(withReferences(node.text));
    else if (node.kind === 'comment') writer.writeComment(node.text);
    else if (node.kind === 'processingInstruction') writer.writeProcessingInstruction(node.name.name, node.text);
    else {
      writer.writeStartElement(node.name.prefix, node.name.localName, node.namespaceURI);
      for (const { prefix, namespaceURI, localName, text } of node.attributes) {
        writer.writeAttribute(prefix, namespaceURI, localName, withReferences(text));
      }
      waiting.push(undefined);
      for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at]);
    }
  }
  return writer.toString();
}

/** The path of each child of `parent`, which is at `parentPath`. One without namesakes needs no position. */
export function pathsOfChildren(parent: ComparedNode, parentPath: string): (child: ComparedNode) => string {
  const counts = new Map<string, number>();
  const positions = new Map<ComparedNode, number>();
  return (child) => {
    if (positions.size === 0) {
      for (const each of parent.children) {
        const position = (counts.get(testOf(each)) ?? 0) + 1;
        counts.set(testOf(each), position);
        positions.set(each, position);
      }
    }
    const test = testOf(child);
    return `${parentPath}/${test}${counts.get(test) === 1 ? '' : `[${positions.get(child.original)}]`}`;
  };
}

function testOf({ kind, name }: ComparedNode): string {
  if (kind === 'processingInstruction') return `processing-instruction('${name.name}')`;
  return kind === 'element' ? name.name : `${kind}()`;
}
