import { type ParseOptions, parse, type TNode } from 'txml/txml';
import { replaceEach } from '../../src/engine/text-builder.js';
import { quote } from '../../src/errors/errors.js';
import type { XMLStreamWriter } from '../../src/index.js';
import { checkWriter } from '../shared/check-arguments.js';
import { writeDoctype } from '../shared/prolog.js';
import { writeUndecoded, writeUndecodedAttribute } from '../shared/references.js';
import {
  locationOf,
  malformed,
  normalizeSource,
  refuseLateDeclaration,
  writeInstructionSource,
} from '../shared/source-text.js';

/** The options with which txml loses least. Give them both to its `parse` and to `writeTxml`. */
export const txmlOptions: Readonly<ParseOptions> = Object.freeze({
  keepComments: true,
  keepWhitespace: true,
  decodeEntities: true,
  // By default txml takes link, meta, br, img, input and hr for empty, as in HTML.
  selfClosingTags: [],
});

const QUOTED = `"[^"]*"|'[^']*'`;
/** The class `\s` would also match two characters that a name can hold. */
const BLANK = ' \\t\\n';
/** Each repetition of a group costs the engine stack, which runs out at some millions. */
const MOST_QUOTED = 1_000_000;
/** Matches up to the first of `stops` outside quotes. */
const upTo = (stops: string): string => `[^"'${stops}]*(?:(?:${QUOTED})[^"'${stops}]*){0,${MOST_QUOTED}}`;
/** What txml would change or confuse with text: comments, CDATA, instructions and the declarations in a DTD. */
const FRAGILE = `<!--[^]*?-->|<!\\[CDATA\\[[^]*?\\]\\]>|<\\?[^]*?\\?>|<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)${upTo('<>')}>`;
const DOCTYPE_START = `<!DOCTYPE${upTo('<>[')}`;
const TAG = `<(/?)([^${BLANK}!?/<>"']+)(?=[${BLANK}/>])(${upTo('<>')})>`;
const MARKUP = new RegExp(`(${FRAGILE})|(${DOCTYPE_START})|${TAG}|<`, 'g');
const ATTRIBUTE = new RegExp(`[^${BLANK}=/]+(?:[${BLANK}]*=[${BLANK}]*(?:${QUOTED}|[^${BLANK}]*))?`, 'g');
/** txml ends a DOCTYPE at the first `>` outside square brackets, so the placeholder of its start has none. */
const PLACEHOLDER = /<!--(\d+)-->|^!<(\d+):/g;
/** The name of the empty element that stands for an end tag. */
const END = 'end';

/**
 * Parses `text` with txml and writes it, leaving the writer open. Since it has the source, it also keeps what a txml
 * tree cannot hold, such as CDATA and names that do not start with a letter. Tags that do not match are `not-well-formed`.
 */
export function copyWithTxml(text: string, writer: XMLStreamWriter): void {
  const source = normalizeSource(text);
  checkWriter(writer);
  const held: string[] = [];
  const restore = (node: string): string => node.replace(PLACEHOLDER, (_, index, start) => held[index ?? start]);
  const outerDepth = writer.depth;
  for (const node of parse(shield(source, held), { ...txmlOptions, decodeEntities: false })) {
    if (typeof node !== 'string') writeTag(node, writer);
    else if (node.startsWith('<')) writeHeld(restore(node), writer);
    else if (!node.startsWith('!<')) writeUndecoded(node, 'all', writer);
    else if (writer.depth === outerDepth) writeDoctype(`${restore(node)}>`, writer);
    else throw malformed('There is a DOCTYPE inside an element');
  }
}

/**
 * Moves fragile markup into `held`, leaving numbered comments, and puts a letter before each name, so that txml
 * neither cuts it nor treats it as HTML. Attributes are also numbered, so that the writer sees one that is repeated.
 * txml recurses on depth, so each start tag and each end tag becomes an empty element.
 */
function shield(source: string, held: string[]): string {
  const open: string[] = [];
  const fault = (problem: string, offset: number): Error => malformed(problem, locationOf(source, offset));
  let shielded = '';
  let done = 0;
  for (const { 0: whole, 1: fragile, 2: doctype, 3: slash, 4: name, 5: rest, index } of source.matchAll(MARKUP)) {
    shielded += source.slice(done, index);
    done = index + whole.length;
    if (fragile) refuseLateDeclaration(source, index);
    if (fragile) shielded += `<!--${held.push(fragile) - 1}-->`;
    else if (doctype) shielded += `<!<${held.push(doctype) - 1}:`;
    else if (!name || (slash && rest.trim() !== '')) throw fault('This markup is malformed or never ends', index);
    else if (slash) {
      if (open.pop() !== name) throw fault(`The end tag of ${quote(name)} matches no start tag`, index);
      shielded += `<${END}/>`;
    } else {
      const isEmpty = rest.endsWith('/');
      if (!isEmpty) open.push(name);
      let count = 0;
      const attributes = replaceEach(isEmpty ? rest.slice(0, -1) : rest, ATTRIBUTE, (found) => `x${count++}-${found}`);
      shielded += `<x${name}${attributes}/>${isEmpty ? `<${END}/>` : ''}`;
    }
  }
  if (open.length > 0) throw fault(`The element ${quote(open.at(-1))} never ends`, source.length);
  return shielded + source.slice(done);
}

function writeTag({ tagName, attributes }: TNode, writer: XMLStreamWriter): void {
  if (tagName === END) {
    writer.writeEndElement();
    return;
  }
  writer.writeStartElement(tagName.slice(1));
  for (const [key, value] of Object.entries(attributes)) {
    writeUndecodedAttribute(key.slice(key.indexOf('-') + 1), value ?? '', 'all', writer);
  }
}

function writeHeld(markup: string, writer: XMLStreamWriter): void {
  if (markup.startsWith('<!--')) writer.writeComment(markup.slice(4, -3));
  else if (markup.startsWith('<![')) writer.writeCData(markup.slice(9, -3));
  else if (markup.startsWith('<?')) writeInstructionSource(markup, writer);
  else throw malformed('There is a declaration outside the DOCTYPE');
}
