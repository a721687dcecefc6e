import { asInternalWriter } from '../contracts/internal-writer.js';
import type { Value, XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { XMLElement } from '../elements/xml-element.js';
import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import type { WriterOptions } from '../options/writer-options.js';
import { createStringWriter } from '../writer/string-writer.js';
import type { Writer } from '../writer/writer.js';
import { CompiledTemplate, FilledTemplate, type ParsedTemplate } from './compiled-template.js';
import { parseMarkup, parseTemplate } from './parse-template.js';
import { TemplateCalls } from './template-calls.js';

/** What a hole takes. `null` and `undefined` write nothing; only content takes templates, elements and iterables. */
export type TemplateValue = Value | XMLTemplate | XMLElement | null | undefined | Iterable<TemplateValue>;

/** XML with the values for its holes, ready to be written. */
export interface XMLTemplate {
  /** Writes all of it, as the same calls would, or throws and writes nothing. Returns `writer`. */
  writeTo<Target extends XMLStreamWriter>(writer: Target): Target;
  /** Its XML, as a writer with these options gives it. It is a fragment, unless it has a declaration or a DOCTYPE. */
  toString(options?: WriterOptions): string;
}

const NOTHING: ParsedTemplate = { nodes: [], compiled: undefined };

/** The tag for XML templates. The static parts are checked once for each call site, and a value is always text. */
export const xml: {
  (strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate;
  /** The same, but the template writes nothing if one of its holes in content is `null` or `undefined`. */
  optional(strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate;
  /**
   * A template of a string of markup, which must be well-formed content: no declaration and no DOCTYPE. It keeps all
   * whitespace. Never build that string from a user's text.
   */
  fromMarkup(text: string): XMLTemplate;
} = Object.assign(
  (strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate => new Template(parsedOf(strings), values),
  {
    optional(strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate {
      const parsed = parsedOf(strings);
      const isMissing = (part: string | number): boolean => typeof part === 'number' && (values[part] ?? null) === null;
      const lacksContent = parsed.nodes.some((node) =>
        node.type === 'hole' ? isMissing(node.index) : 'parts' in node && node.parts.some(isMissing),
      );
      return new Template(lacksContent ? NOTHING : parsed, values);
    },
    fromMarkup(text: string): XMLTemplate {
      // Ready bytes pay only where a call site is written many times.
      if (typeof text === 'string') return new Template({ nodes: parseMarkup(text), compiled: undefined }, []);
      const advice = 'Call it with a string. For values inside markup, use the tag xml.';
      throw new XMLError('invalid-value', `xml.fromMarkup cannot take ${quote(text)}`, advice);
    },
  },
);

class Template extends FilledTemplate implements XMLTemplate {
  writeTo<Target extends XMLStreamWriter>(target: Target): Target {
    const writer = asInternalWriter(target) as Writer | undefined;
    if (!writer) {
      const problem = `A template cannot be written to ${quote(target)}`;
      throw new XMLError('invalid-value', problem, 'Give a writer of this package.');
    }
    const { compiled } = this.parsed;
    const isWritten = compiled && writer.takesShortcuts(writer) && writer.writeBlock(compiled, this.values);
    if (!isWritten) writeByCalls(this, writer);
    return target;
  }

  override toString(options: WriterOptions = {}): string {
    const isDocument = this.parsed.nodes.some(({ type }) => type === 'declaration' || type === 'doctype');
    const all = isRecord(options) ? { ...options, fragment: options.fragment ?? !isDocument } : options;
    return this.writeTo(createStringWriter(all as WriterOptions)).toString();
  }
}

function writeByCalls(template: FilledTemplate, writer: Writer): void {
  writer.atomically(() => new TemplateCalls(writer).write(template));
}

/** The engine passes the same array each time that it evaluates a call site. */
const callSites = new WeakMap<TemplateStringsArray, ParsedTemplate>();

function parsedOf(strings: TemplateStringsArray): ParsedTemplate {
  return callSites.get(strings) ?? parseCallSite(strings);
}

function parseCallSite(strings: TemplateStringsArray): ParsedTemplate {
  // Called with a string, it would take the values in that string for markup.
  if (!Array.isArray(strings) || !Array.isArray(strings.raw)) {
    throw new XMLError(
      'invalid-value',
      'xml is a template tag, not a function',
      'Write xml`<a/>`, without parentheses.',
    );
  }
  const nodes = parseTemplate(strings);
  const parsed = { nodes, compiled: CompiledTemplate.of(nodes) };
  callSites.set(strings, parsed);
  return parsed;
}
