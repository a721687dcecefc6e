import type { EmitterChecks, FullEmitter, StartTag } from '../contracts/emitter.js';
import type { CanonicalForm, MethodTraits } from '../contracts/methods.js';
import { XMLError } from '../errors/errors.js';
import type { Settings } from '../options/writer-options.js';
import type { Output } from '../output/output.js';
import { normalizeLineEnds } from '../syntax/line-ends.js';
import { CanonicalTags } from './canonical-tags.js';
import { ATTRIBUTE_ESCAPES, Dialect, escaping, TEXT_ESCAPES } from './dialect.js';
import { FastMarkup } from './fast-markup.js';
import { Markup } from './markup.js';
import type { Method } from './method.js';
import { requireEntityText } from './text.js';

// Canonical XML 1.0 §2.3 leaves ">" as it is in attribute values.
const { '>': _, ...CANONICAL_ATTRIBUTE_ESCAPES } = ATTRIBUTE_ESCAPES;
const CANONICAL_DIALECT = new Dialect(escaping(TEXT_ESCAPES), escaping(CANONICAL_ATTRIBUTE_ESCAPES));

const CHECKS: EmitterChecks<void> = {
  entityReference(_context, name, text) {
    requireEntityText(name, text, 'canonical');
  },
  raw(_context, markup) {
    if (markup === '') return;
    throw new XMLError('invalid-content', 'Raw markup has no canonical form', 'Read it, and copy its events.');
  },
};

/** Canonical XML 1.0 and 1.1, and Exclusive XML Canonicalization. */
export function createCanonicalMethod(output: Output, settings: Settings, traits: MethodTraits): Method {
  const { standard, keepsComments } = traits.canonical as CanonicalForm;
  const { indent, lineSeparator, byteOrderMark, nonEscapingElements, characterMap } = settings;
  const spoilers = {
    indent: indent !== undefined,
    lineSeparator: lineSeparator !== '\n',
    encoding: output.encoding !== 'UTF-8',
    byteOrderMark,
    characterMap: characterMap !== undefined,
    nonEscapingElements: nonEscapingElements.length > 0,
  };
  const spoiler = Object.entries(spoilers).find(([, isSet]) => isSet)?.[0];
  if (spoiler)
    throw new XMLError('invalid-option', `The option ${spoiler} would spoil a canonical form`, 'Leave it out.');
  output.isEncodingFixed = true;
  const inclusive = settings.inclusivePrefixes.map((prefix) => (prefix === '#default' ? '' : prefix));
  const markup = new Markup(output, settings, CANONICAL_DIALECT);
  const emitter = new CanonicalEmitter(markup, keepsComments);
  return {
    emitter,
    checks: CHECKS,
    traits,
    canonicalTags: new CanonicalTags(standard === 'exclusive' ? new Set(inclusive) : undefined),
    memory: emitter.place,
    fast: new FastMarkup(markup, 'expanded'),
  };
}

/** Serializes events whose tags are in canonical form already. Of the elements, it needs to see only the outermost. */
class CanonicalEmitter implements FullEmitter {
  /** The outermost open element, or the side of the root on which the output stands. */
  readonly place: { value: StartTag | 'before' | 'after' } = { value: 'before' };

  constructor(
    private readonly markup: Markup,
    private readonly keepsComments: boolean,
  ) {}

  startElement(tag: StartTag): void {
    if (typeof this.place.value === 'string') this.place.value = tag;
    this.markup.startTag(tag.name, tag.attributes, '>');
  }
  endElement(tag: StartTag): void {
    this.markup.endTag(tag.name);
    if (this.place.value === tag) this.place.value = 'after';
  }
  text(text: string): void {
    this.markup.text(text);
  }
  cdata(text: string): void {
    this.markup.text(text);
  }
  entityReference(_name: string, text: string | undefined): void {
    this.markup.text(text as string);
  }
  // Both are written as a parser will read them, or the verifier's form would differ.
  comment(text: string): void {
    if (this.keepsComments) this.node(() => this.markup.comment(normalizeLineEnds(text, '1.0')));
  }
  processingInstruction(target: string, data: string): void {
    this.node(() => this.markup.processingInstruction(target, normalizeLineEnds(data, '1.0').replace(/^[ \t\n]+/, '')));
  }
  startDocument(): void {}
  doctype(): void {}
  space(): void {}
  lineBreak(): void {}
  raw(): void {}
  preserveSpace(): void {}
  flush(): void {}
  endDocument(): void {}

  /** Outside the root, a line feed stands between a node and the root (§2.3). */
  private node(write: () => void): void {
    if (this.place.value === 'after') this.markup.literal('\n');
    write();
    if (this.place.value === 'before') this.markup.literal('\n');
  }
}
