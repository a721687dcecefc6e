import type { XMLTreeElement } from '../../elements/xml-element.js';
import { quote, XMLError, type XMLErrorDetails } from '../../errors/errors.js';
import type { LocatedContent } from '../../sources/sources.js';
import { trimSpace } from '../../syntax/characters.js';

/** The namespace of ISO Schematron. */
export const SCHEMATRON_NAMESPACE = 'http://purl.oclc.org/dsdl/schematron';

/** The namespace of XSLT. */
export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

const VOCABULARIES: Readonly<Record<string, string>> = {
  [SCHEMATRON_NAMESPACE]: '',
  'http://www.ascc.net/xml/schematron': '',
  [XSLT_NAMESPACE]: 'xsl:',
  'http://www.w3.org/2001/XInclude': 'xi:',
};

/** What would be skipped in silence, were it taken for an annotation because its prefix is missing or wrong. */
const CARRIES_RULES = /^(?:pattern|rule|assert|report|include|extends)$/;

/** What Schematron has for a human reader alone. */
const DOCUMENTATION = /^(?:title|p)$/;

/** An element of a rule set, once its includes are in place. */
export class SourceElement {
  /** `rule` for Schematron's, `xsl:if` for XSLT's, whatever prefixes the file has; `undefined` for a foreign one. */
  readonly name: string | undefined;

  /** `element` and `file` are where it was read, which gives its place, its prefixes and its base URI. */
  constructor(
    readonly element: XMLTreeElement,
    readonly file: LocatedContent,
    readonly attributes: Readonly<Record<string, string | undefined>> = element.attributes,
    readonly content: (SourceElement | string)[] = [],
  ) {
    const { namespaceURI, localName } = element;
    this.name = Object.hasOwn(VOCABULARIES, namespaceURI) ? VOCABULARIES[namespaceURI] + localName : undefined;
  }

  get place(): XMLErrorDetails {
    const { line, column } = this.element.location;
    return { source: this.file.location, line, column };
  }

  get isAbstract(): boolean {
    return this.token('abstract') === 'true';
  }

  get isVariable(): boolean {
    return this.name === 'let' || this.name === 'xsl:variable' || this.name === 'xsl:param';
  }

  /** The child elements that are neither foreign nor documentation. Any that `names` lacks is refused. */
  parts(names: readonly string[]): SourceElement[] {
    return this.content.filter((child): child is SourceElement => {
      if (typeof child === 'string') return false;
      if (child.name === undefined) {
        if (!CARRIES_RULES.test(child.element.localName)) return false;
        const problem = `${quote(child.element.name)} is not in the namespace of Schematron`;
        throw child.fault(problem, `Put it in ${SCHEMATRON_NAMESPACE}.`);
      }
      if (names.includes(child.name)) return true;
      if (DOCUMENTATION.test(child.name)) return false;
      throw child.unsupported(`in ${this.name}`, `There can be ${names.join(', ')}.`);
    });
  }

  /** An attribute that is a name or a keyword, without the blanks that published rules have around some. */
  token(name: string): string | undefined {
    const value = this.attributes[name];
    return value && trimSpace(value);
  }

  required(name: string): string {
    return trimSpace(this.written(name));
  }

  /** An attribute that must be there, with its blanks. */
  written(name: string): string {
    const value = this.attributes[name];
    if (value === undefined) throw this.fault(`${this.name} needs the attribute ${name}`, 'Add it.');
    return value;
  }

  /** Refuses attributes that would change what the rules find, and that are not implemented. */
  refuse(...names: string[]): void {
    const name = names.find((each) => this.attributes[each] !== undefined);
    if (name) throw this.fault(`The attribute ${name} of ${this.name} is not supported`, 'Write the rule without it.');
  }

  unsupported(where: string, advice: string): XMLError {
    return this.fault(`${this.name ?? this.element.name} is not supported ${where}`, advice);
  }

  fault(problem: string, advice: string, details?: XMLErrorDetails): XMLError {
    return new XMLError('invalid-schema', problem, advice, { ...this.place, ...details });
  }
}

/** Finds elements by their `id`. */
export type ElementsById = Pick<ReadonlyMap<string, SourceElement>, 'get'>;

/** The one among `elements` with this `id`, for the reference in `referrer`. */
export function byId(elements: ElementsById, id: string, kind: string, referrer: SourceElement): SourceElement {
  const found = elements.get(id);
  if (found) return found;
  throw referrer.fault(
    `There is no ${kind} with the id ${quote(id)}`,
    'Correct the id, or include the file that has it.',
  );
}

/** `elements` by their `id`. Of two with one id, the first counts. */
export function indexById(elements: readonly SourceElement[]): Map<string, SourceElement> {
  const index = new Map<string, SourceElement>();
  for (const element of elements) {
    const id = element.token('id');
    if (id !== undefined && !index.has(id)) index.set(id, element);
  }
  return index;
}
