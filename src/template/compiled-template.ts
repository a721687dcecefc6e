import { type Encoded, encodedIn } from '../engine/encoded.js';
import type { FastMarkup } from '../methods/fast-markup.js';
import { type EncodedName, type KnownName, NOT_ENCODED, requireName } from '../name-cache/known-name.js';
import type { FastNames } from '../writer/fast-path/fast-names.js';
import type { FastBlock } from '../writer/fast-path/fast-path.js';
import { scalarText } from '../writer/values.js';
import type { TemplateNode } from './parse-template.js';

/** The static parts of one call site. */
export interface ParsedTemplate {
  readonly nodes: readonly TemplateNode[];
  /** The same as ready bytes. Absent where only calls will do. */
  readonly compiled: CompiledTemplate | undefined;
}

/** A parsed template and the values for its holes. */
export class FilledTemplate {
  constructor(
    readonly parsed: ParsedTemplate,
    readonly values: readonly unknown[],
  ) {}
}

// What follows the static bytes of a slot.
/** A hole that is all of an element's content. */
const ELEMENT = 0;
/** A hole that is all of an attribute's value. */
const ATTRIBUTE = 1;
const ATTRIBUTE_PART = 2;
const CONTENT = 3;
/** The first of the holes that are all that an element holds, and the end of such an element. */
const FIRST_CONTENT = 4;
const END = 5;
const GAP = 6;

interface Slot {
  readonly before: Encoded;
  readonly kind: number;
  readonly hole: number;
  /** The element that it ends, or the attribute that it can drop. */
  readonly name: EncodedName | undefined;
}

/** A template as one method and encoding write it. */
interface Program {
  readonly tables: unknown;
  readonly emptyElements: string;
  readonly slots: readonly Slot[];
  readonly after: Encoded;
}

/** Deeper values are left to the calls, which do not recurse. */
const MOST_NESTING = 16;
const MOST_PROGRAMS = 8;

const GREATER_THAN = 0x3e;

/** A template on the fast path: its static parts are ready bytes, so that only the holes cost anything. */
export class CompiledTemplate implements FastBlock<readonly unknown[]> {
  private programs: Program[] = [];
  private readonly elements = new Set<KnownName>();
  private readonly attributes = new Set<KnownName>();
  /** One name for each prefix that has to be bound. */
  private prefixed: KnownName[] = [];

  private constructor(private readonly nodes: readonly TemplateNode[]) {}

  /** The compiled form of `nodes`, if they are only elements without declarations, text and holes. */
  static of(nodes: readonly TemplateNode[]): CompiledTemplate | undefined {
    const compiled = new CompiledTemplate(nodes);
    for (const node of nodes) {
      if (!['start', 'end', 'text', 'hole', 'gap'].includes(node.type)) return undefined;
      if (node.type !== 'start') continue;
      const attributes = node.attributes.map(({ name }) => requireName(name));
      // Two prefixes for one local name may turn out to mean one namespace.
      if (new Set(attributes.map(({ localName }) => localName)).size < attributes.length) return undefined;
      compiled.elements.add(requireName(node.name));
      for (const name of attributes) compiled.attributes.add(name);
    }
    const all = [...compiled.elements, ...compiled.attributes];
    if (all.some((name) => name.declares !== undefined || name.encoded === NOT_ENCODED)) return undefined;
    compiled.prefixed = [...new Map(all.filter((name) => name.prefix).map((name) => [name.prefix, name])).values()];
    return compiled;
  }

  write(markup: FastMarkup, names: FastNames, values: readonly unknown[], nesting: number): boolean {
    const program = this.canWrite(names) && this.programFor(markup);
    if (!program) return false;
    const { buffer } = markup;
    const { slots } = program;
    let contentStart = 0;
    for (let index = 0; index < slots.length; index++) {
      const { before, kind, hole, name } = slots[index];
      const value = hole < 0 ? undefined : values[hole];
      buffer.put(before);
      if (kind === ATTRIBUTE || kind === ATTRIBUTE_PART) {
        if (!writeInAttribute(markup, value, name)) return false;
      } else if (kind === GAP) {
        // After text, whose ">" is escaped, the gap may have to be a space.
        if (buffer.bytes[buffer.position - 1] !== GREATER_THAN) return false;
      } else {
        if (kind === ELEMENT || kind === FIRST_CONTENT) contentStart = buffer.position;
        if (typeof value === 'string') {
          if (!markup.text(value)) return false;
        } else if (!writeInContent(markup, names, value, kind === ELEMENT, nesting)) return false;
        if (name !== undefined) endElement(markup, name, contentStart);
      }
    }
    buffer.put(program.after);
    return true;
  }

  private canWrite(names: FastNames): boolean {
    for (const name of this.prefixed) if (!names.asTyped(name, false)) return false;
    if (names.takesAll) return true;
    for (const name of this.elements) if (!names.approves(name, false)) return false;
    for (const name of this.attributes) if (!names.approves(name, true)) return false;
    return true;
  }

  private programFor(markup: FastMarkup): Program | undefined {
    const { emptyElements } = markup;
    const { tables } = markup.markup;
    for (const it of this.programs) if (it.tables === tables && it.emptyElements === emptyElements) return it;
    const compiled = compile(this.nodes, markup);
    if (compiled) this.programs = [{ tables, emptyElements, ...compiled }, ...this.programs.slice(0, MOST_PROGRAMS)];
    return compiled && this.programs[0];
  }
}

/** With `name`, the value is all that the attribute has, whose start is written already. */
function writeInAttribute(markup: FastMarkup, value: unknown, name: EncodedName | undefined): boolean {
  if (value === null || value === undefined) {
    if (name) markup.buffer.position -= name.attribute.size;
    return true;
  }
  const text = typeof value === 'string' ? value : scalarText(value);
  if (text === undefined || !markup.attributeText(text)) return false;
  if (name) markup.closeAttribute();
  return true;
}

function writeInContent(
  markup: FastMarkup,
  names: FastNames,
  value: unknown,
  isAlone: boolean,
  nesting: number,
): boolean {
  if (value === null || value === undefined) return true;
  if (nesting === MOST_NESTING) return false;
  if (value instanceof FilledTemplate)
    return value.parsed.compiled?.write(markup, names, value.values, nesting + 1) ?? false;
  if (Array.isArray(value)) {
    for (const item of value) if (!writeInContent(markup, names, item, false, nesting + 1)) return false;
    return true;
  }
  const text = typeof value === 'boolean' && !isAlone ? undefined : scalarText(value);
  return text !== undefined && markup.text(text);
}

function endElement(markup: FastMarkup, name: EncodedName, contentStart: number): void {
  if (markup.buffer.position !== contentStart) markup.buffer.put(name.endTag);
  else {
    // Takes back the ">" of the start tag.
    markup.buffer.position--;
    markup.closeEmpty(name);
  }
}

/**
 * Has `markup` write the static parts, and takes them back as bytes. So they are what calls would give.
 * Returns `undefined` if they hold a character that it cannot write.
 */
function compile(nodes: readonly TemplateNode[], markup: FastMarkup): Pick<Program, 'slots' | 'after'> | undefined {
  const { buffer } = markup;
  const start = buffer.position;
  const takeBack = (): Encoded => {
    buffer.reserve(0);
    const encoded = encodedIn(buffer.view, start, buffer.position);
    buffer.position = start;
    return encoded;
  };
  const slots: Slot[] = [];
  const addSlot = (kind: number, hole: number, name?: EncodedName): void => {
    slots.push({ before: takeBack(), kind, hole, name });
  };
  // Where the last start tag is followed by something other than holes. An end there leaves no static content.
  let hollowEnd = -1;
  let isWritable = true;
  for (const [index, node] of nodes.entries()) {
    const previous = nodes[index - 1];
    if (node.type === 'start') {
      buffer.put(requireName(node.name).encoded.startTag);
      for (const { name, parts } of node.attributes) {
        const known = requireName(name).encoded;
        buffer.put(known.attribute);
        if (parts.length === 1 && typeof parts[0] === 'number') {
          addSlot(ATTRIBUTE, parts[0], known);
          continue;
        }
        for (const part of parts) {
          if (typeof part === 'number') addSlot(ATTRIBUTE_PART, part);
          else isWritable &&= markup.attributeText(part);
        }
        markup.closeAttribute();
      }
      if (nodes[index + 1].type !== 'end') markup.closeTag();
      hollowEnd = index + 1;
      while (nodes[hollowEnd].type === 'hole' || nodes[hollowEnd].type === 'gap') hollowEnd++;
    } else if (node.type === 'end') {
      const name = requireName(node.name).encoded;
      if (previous.type === 'start') markup.closeEmpty(name);
      else if (previous.type === 'hole' && previous.isAlone) addSlot(ELEMENT, previous.index, name);
      else if (index === hollowEnd) addSlot(END, -1, name);
      else buffer.put(name.endTag);
    } else if (node.type === 'hole') {
      if (!node.isAlone) addSlot(previous?.type === 'start' ? FIRST_CONTENT : CONTENT, node.index);
    } else if (node.type === 'gap') addSlot(GAP, -1);
    else if (node.type === 'text') isWritable &&= markup.text(node.text);
  }
  const after = takeBack();
  return isWritable ? { slots, after } : undefined;
}
