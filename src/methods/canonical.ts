import type { Emitter, EmitterChecks, StartTag, TagAttribute } from '../contracts/emitter.js';
import type { CanonicalForm, MethodTraits } from '../contracts/methods.js';
import { XMLError } from '../errors/errors.js';
import { NamespaceScope } from '../namespaces/namespace-scope.js';
import { declarationOf, declaredPrefix } from '../namespaces/prefix-choice.js';
import type { Settings } from '../options/writer-options.js';
import type { Output } from '../output/output.js';
import { normalizeLineEnds } from '../syntax/line-ends.js';
import { completeEmitter } from '../wrappers/forwarding.js';
import { ATTRIBUTE_ESCAPES, Dialect, escaping, TEXT_ESCAPES } from './dialect.js';
import { Markup } from './markup.js';
import type { Method } from './method.js';
import { requireEntityText } from './text.js';

// Canonical XML 1.0 §2.3 leaves ">" as it is in attribute values.
const { '>': _, ...CANONICAL_ATTRIBUTE_ESCAPES } = ATTRIBUTE_ESCAPES;
const CANONICAL_DIALECT = new Dialect(escaping(TEXT_ESCAPES), escaping(CANONICAL_ATTRIBUTE_ESCAPES));

const LONG_URI = 256;
const MOST_COMPARISONS = 2 ** 14;

const CHECKS: EmitterChecks<void> = {
  entityReference(_context, name, text) {
    requireEntityText(name, text, 'canonical');
  },
  raw() {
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
  const emitter = new CanonicalEmitter(
    new Markup(output, settings, CANONICAL_DIALECT),
    keepsComments,
    standard === 'exclusive' ? new Set(inclusive) : undefined,
  );
  return { emitter: completeEmitter(emitter), checks: CHECKS, traits };
}

class CanonicalEmitter implements Emitter {
  /** The declarations that the output has. */
  private readonly rendered = new NamespaceScope();
  /** How long URIs compared, by the first and then by the second. */
  private readonly comparisons = new Map<string, Map<string, number>>();
  private comparisonCount = 0;
  private depth = 0;
  private isPastRoot = false;

  /** `inclusivePrefixes` are those declared even where they are not used; `undefined` means all. */
  constructor(
    private readonly markup: Markup,
    private readonly keepsComments: boolean,
    private readonly inclusivePrefixes: ReadonlySet<string> | undefined,
  ) {}

  startElement(tag: StartTag): void {
    this.depth++;
    const declarations: TagAttribute[] = [];
    const attributes: TagAttribute[] = [];
    const render = (prefix: string, uri: string): void => {
      if (this.rendered.uriOf(prefix) === uri) return;
      this.rendered.bind(prefix, uri, this.depth);
      declarations.push(declarationOf(prefix, uri));
    };
    render(tag.prefix, tag.namespaceURI);
    for (const attribute of tag.attributes) {
      const declared = declaredPrefix(attribute);
      if (declared === undefined) {
        attributes.push(attribute);
        if (attribute.prefix !== '') render(attribute.prefix, attribute.namespaceURI);
      } else if (this.inclusivePrefixes?.has(declared) ?? true) render(declared, attribute.value);
    }
    // Even a sort of nothing costs as much as writing a tag.
    if (declarations.length > 1) declarations.sort((a, b) => compareCodePoints(a.name, b.name));
    if (attributes.length > 1)
      attributes.sort(
        (a, b) => this.compareURIs(a.namespaceURI, b.namespaceURI) || compareCodePoints(a.localName, b.localName),
      );
    this.markup.startTag(tag.name, declarations.length > 0 ? declarations.concat(attributes) : attributes, '>');
  }

  endElement(tag: StartTag): void {
    this.markup.endTag(tag.name);
    this.rendered.leave(this.depth--);
    this.isPastRoot = true;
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

  /** A URI is written once but compared at each use, so the order of two long ones is remembered. */
  private compareURIs(a: string, b: string): number {
    if (a === b) return 0;
    if (a.length < LONG_URI || b.length < LONG_URI) return compareCodePoints(a, b);
    const { comparisons } = this;
    const known = comparisons.get(a) ?? new Map<string, number>();
    const order = known.get(b) ?? compareCodePoints(a, b);
    if (!known.has(b) && ++this.comparisonCount % MOST_COMPARISONS === 0) comparisons.clear();
    else comparisons.set(a, known.set(b, order));
    return order;
  }

  /** Outside the root, a line feed stands between a node and the root (§2.3). */
  private node(write: () => void): void {
    if (this.depth === 0 && this.isPastRoot) this.markup.literal('\n');
    write();
    if (this.depth === 0 && !this.isPastRoot) this.markup.literal('\n');
  }
}

/** The order of §2.2. That of UTF-16 would put U+10000 before U+E000. */
function compareCodePoints(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}
