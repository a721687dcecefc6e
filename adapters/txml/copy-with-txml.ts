import { parse } from 'txml/txml';
import { XMLError, type XMLStreamWriter } from '../../src/index.js';
import { writeInstruction } from './markup.js';
import { txmlOptions } from './options.js';
import { normalizeDocument, sourceValue, writeSourceText } from './source-text.js';
import { walk } from './walk.js';

const QUOTED = `"[^"]*"|'[^']*'`;
/** What txml would change or confuse with text: comments, CDATA, instructions and the declarations in a DTD. */
const FRAGILE = `<!--[^]*?-->|<!\\[CDATA\\[[^]*?\\]\\]>|<\\?[^]*?\\?>|<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)(?:${QUOTED}|[^"'<>])*>`;
const DOCTYPE_START = `<!DOCTYPE(?:${QUOTED}|[^"'<>[])*`;
const TAG = `<(/?)([^\\s!?/<>"']+)(?=[\\s/>])((?:${QUOTED}|[^"'<>])*)>`;
const MARKUP = new RegExp(`(${FRAGILE})|(${DOCTYPE_START})|${TAG}|<`, 'g');
const ATTRIBUTE = new RegExp(`[^\\s=/]+(?:\\s*=\\s*(?:${QUOTED}|\\S*))?`, 'g');
/** txml ends a DOCTYPE at the first `>` outside square brackets, so the placeholder of its start has none. */
const PLACEHOLDER = /<!--(\d+)-->|^!<(\d+):/g;

/**
 * Parses `text` with txml and writes it, leaving the writer open. Since it has the source, it also keeps what a txml
 * tree cannot hold, such as CDATA and names that do not start with a letter. Tags that do not match are `not-well-formed`.
 */
export function copyWithTxml(text: string, writer: XMLStreamWriter): void {
  if (typeof text !== 'string') {
    throw new XMLError('invalid-value', 'txml reads only strings', 'Decode the bytes, or read them with createReader.');
  }
  const held: string[] = [];
  const nodes = parseShielded(shield(normalizeDocument(text), held));
  walk(nodes, writer, {
    string(source) {
      const restore = (): string => source.replace(PLACEHOLDER, (_, index, start) => held[Number(index ?? start)]);
      if (source.startsWith('<')) writeHeld(restore(), writer);
      else if (source.startsWith('!<')) writer.writeDTD(`${restore()}>`);
      else writeSourceText(source, writer);
    },
    start({ tagName, attributes = {} }) {
      writer.writeStartElement(tagName.slice(1));
      for (const [key, value] of Object.entries(attributes)) {
        const name = key.slice(key.indexOf('-') + 1);
        writer.writeAttribute(name, sourceValue(name, value ?? ''));
      }
      return true;
    },
  });
}

/**
 * Moves fragile markup into `held`, leaving numbered comments, and puts a letter before each name, so that txml
 * neither cuts it nor treats it as HTML. Attributes are also numbered, so that the writer sees one that is repeated.
 */
function shield(source: string, held: string[]): string {
  const open: string[] = [];
  const fault = (problem: string, offset: number): XMLError => {
    const lines = source.slice(0, offset).split('\n');
    const place = { line: lines.length, column: lines[lines.length - 1].length + 1 };
    return new XMLError('not-well-formed', problem, 'Correct the document.', place);
  };
  let shielded = '';
  let done = 0;
  for (const { 0: whole, 1: fragile, 2: doctype, 3: slash, 4: name, 5: rest, index } of source.matchAll(MARKUP)) {
    shielded += source.slice(done, index);
    done = index + whole.length;
    if (fragile) shielded += `<!--${held.push(fragile) - 1}-->`;
    else if (doctype) shielded += `<!<${held.push(doctype) - 1}:`;
    else if (!name) throw fault('This markup is malformed or never ends', index);
    else if (slash && open.pop() !== name) throw fault(`The end tag </${name}> matches no start tag`, index);
    else {
      if (!slash && !rest.endsWith('/')) open.push(name);
      let count = 0;
      shielded += `<${slash}x${name}${rest.replace(ATTRIBUTE, (attribute) => `x${count++}-${attribute}`)}>`;
    }
  }
  if (open.length > 0) throw fault(`The element <${open.at(-1)}> never ends`, source.length);
  return shielded + source.slice(done);
}

function parseShielded(source: string): ReturnType<typeof parse> {
  try {
    return parse(source, { ...txmlOptions, decodeEntities: false });
  } catch (cause) {
    // The tags match, so what is left to fail is the recursion of txml.
    const advice = 'Read this document with createReader.';
    throw new XMLError('limit-exceeded', 'The document is nested too deep for txml', advice, { cause });
  }
}

function writeHeld(markup: string, writer: XMLStreamWriter): void {
  if (markup.startsWith('<!--')) writer.writeComment(markup.slice(4, -3));
  else if (markup.startsWith('<![')) writer.writeCData(markup.slice(9, -3));
  else if (markup.startsWith('<?')) {
    const [, target, data] = /^<\?(\S*)\s*(.*)\?>$/s.exec(markup) as RegExpExecArray;
    writeInstruction(target, data, writer);
  } else writer.writeDTD(markup);
}
