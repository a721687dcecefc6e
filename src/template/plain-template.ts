import type { Encoded, PlainMarkup } from '../contracts/backend.js';
import type { KnownName } from '../syntax/known-name.js';
import type { PlainNames } from '../writer/fast-path/plain-names.js';
import type { PlainBlock } from '../writer/fast-path/plain-route.js';
import { scalarText } from '../writer/values.js';
import { FilledTemplate } from './filled-template.js';
import type { TemplateAttribute, TemplateNode } from './parse-template.js';

// What follows the static bytes of a step.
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

interface Step {
  readonly before: Encoded;
  readonly kind: number;
  readonly hole: number;
  /** The element that it ends, or the attribute that it can drop. */
  readonly name: KnownName | undefined;
}

/** A template in one way of spelling. */
interface Program {
  readonly tables: unknown;
  readonly emptyElements: string;
  readonly steps: readonly Step[];
  readonly after: Encoded;
}

/** Deeper values are left to the calls, which do not recurse. */
const MOST_NESTING = 16;
const MOST_PROGRAMS = 8;

/** A template on the plain route: its static parts are ready bytes, so that only the holes cost anything. */
export class PlainTemplate implements PlainBlock<readonly unknown[]> {
  private programs: Program[] = [];
  /** The run of the plain route that `program` was chosen for. It is absent if that run cannot take this template. */
  private run = 0;
  private program: Program | undefined = undefined;

  private constructor(private readonly nodes: readonly TemplateNode[]) {}

  /** The plain form of `nodes`, if they are only elements, text and holes. */
  static of(nodes: readonly TemplateNode[]): PlainTemplate | undefined {
    const isPlain = ({ type }: TemplateNode): boolean => !['cdata', 'comment', 'instruction'].includes(type);
    return nodes.every(isPlain) ? new PlainTemplate(nodes) : undefined;
  }

  write(markup: PlainMarkup, names: PlainNames, values: readonly unknown[], nesting: number): boolean {
    if (this.run !== names.run) this.choose(markup, names);
    const { program } = this;
    if (program === undefined) return false;
    const { steps } = program;
    let contentStart = 0;
    for (let index = 0; index < steps.length; index++) {
      const { before, kind, hole, name } = steps[index];
      const value = hole < 0 ? undefined : values[hole];
      markup.put(before);
      if (kind === ATTRIBUTE || kind === ATTRIBUTE_PART) {
        if (!writeInAttribute(markup, value, name)) return false;
      } else if (kind === GAP) {
        if (!markup.endsInTag) return false;
      } else {
        if (kind === ELEMENT || kind === FIRST_CONTENT) contentStart = markup.position;
        if (typeof value === 'string') {
          if (!markup.text(value)) return false;
        } else if (!writeInContent(markup, names, value, kind === ELEMENT, nesting)) return false;
        if (name !== undefined) endElement(markup, name, contentStart);
      }
    }
    markup.put(program.after);
    return true;
  }

  private choose(markup: PlainMarkup, names: PlainNames): void {
    this.run = names.run;
    this.program = undefined;
    if (!this.nodes.every((node) => node.type !== 'start' || hasPlainNames(node.name, node.attributes, names))) return;
    const { tables, emptyElements } = markup;
    this.program = this.programs.find((it) => it.tables === tables && it.emptyElements === emptyElements);
    if (this.program) return;
    const compiled = compile(this.nodes, markup, names);
    if (!compiled) return;
    this.program = { tables, emptyElements, ...compiled };
    this.programs = [this.program, ...this.programs.slice(0, MOST_PROGRAMS)];
  }
}

function hasPlainNames(name: string, attributes: readonly TemplateAttribute[], names: PlainNames): boolean {
  const localNames = attributes.map((attribute) => names.attribute(attribute.name)?.localName);
  // Two prefixes for one local name may turn out to mean one namespace.
  const areDistinct = new Set(localNames).size === localNames.length;
  return names.element(name) !== undefined && areDistinct && !localNames.includes(undefined);
}

/** With `name`, the value is all that the attribute has, whose start is written already. */
function writeInAttribute(markup: PlainMarkup, value: unknown, name: KnownName | undefined): boolean {
  if (value === null || value === undefined) {
    if (name) markup.dropAttribute(name);
    return true;
  }
  const text = typeof value === 'string' ? value : scalarText(value);
  if (text === undefined || !markup.attributeText(text)) return false;
  if (name) markup.closeAttribute();
  return true;
}

function writeInContent(
  markup: PlainMarkup,
  names: PlainNames,
  value: unknown,
  isAlone: boolean,
  nesting: number,
): boolean {
  if (value === null || value === undefined) return true;
  if (nesting === MOST_NESTING) return false;
  if (value instanceof FilledTemplate)
    return value.shape.plain?.write(markup, names, value.values, nesting + 1) ?? false;
  if (Array.isArray(value)) {
    for (const item of value) if (!writeInContent(markup, names, item, false, nesting + 1)) return false;
    return true;
  }
  const text = typeof value === 'boolean' && !isAlone ? undefined : scalarText(value);
  return text !== undefined && markup.text(text);
}

function endElement(markup: PlainMarkup, name: KnownName, contentStart: number): void {
  if (markup.position !== contentStart) markup.endTag(name);
  else {
    // Takes back the ">" of the start tag.
    markup.position--;
    markup.closeEmpty(name);
  }
}

/**
 * Has `markup` write the static parts, and takes them back as bytes. So they are spelled as calls would spell them.
 * Returns `undefined` if they hold a character that it cannot write.
 */
function compile(
  nodes: readonly TemplateNode[],
  markup: PlainMarkup,
  names: PlainNames,
): Pick<Program, 'steps' | 'after'> | undefined {
  const start = markup.position;
  const steps: Step[] = [];
  const step = (kind: number, hole: number, name?: KnownName): void => {
    steps.push({ before: markup.takeBack(start), kind, hole, name });
  };
  // Where the last start tag is followed by something other than holes. An end there leaves no static content.
  let hollowEnd = -1;
  let isWritable = true;
  for (const [index, node] of nodes.entries()) {
    const previous = nodes[index - 1];
    if (node.type === 'start') {
      markup.startTag(names.element(node.name) as KnownName);
      for (const { name, parts } of node.attributes) {
        const known = names.attribute(name) as KnownName;
        markup.openAttribute(known);
        if (parts.length === 1 && typeof parts[0] === 'number') {
          step(ATTRIBUTE, parts[0], known);
          continue;
        }
        for (const part of parts) {
          if (typeof part === 'number') step(ATTRIBUTE_PART, part);
          else isWritable &&= markup.attributeText(part);
        }
        markup.closeAttribute();
      }
      if (nodes[index + 1].type !== 'end') markup.closeTag();
      hollowEnd = index + 1;
      while (nodes[hollowEnd].type === 'hole' || nodes[hollowEnd].type === 'gap') hollowEnd++;
    } else if (node.type === 'end') {
      const name = names.element(node.name) as KnownName;
      if (previous.type === 'start') markup.closeEmpty(name);
      else if (previous.type === 'hole' && previous.isAlone) step(ELEMENT, previous.index, name);
      else if (index === hollowEnd) step(END, -1, name);
      else markup.endTag(name);
    } else if (node.type === 'hole') {
      if (!node.isAlone) step(previous?.type === 'start' ? FIRST_CONTENT : CONTENT, node.index);
    } else if (node.type === 'gap') step(GAP, -1);
    else isWritable &&= markup.text(node.text);
  }
  const after = markup.takeBack(start);
  return isWritable ? { steps, after } : undefined;
}
