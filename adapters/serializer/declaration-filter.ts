import {
  type Doctype,
  type ExpandedName,
  type NamespaceContext,
  XMLNS_NAMESPACE,
  type XMLStreamWriter,
} from '../../src/index.js';
import { prefixDeclaredBy } from '../../src/namespaces/bindings.js';
import { RepeatedDeclarations } from './repeated-declarations.js';

/** Takes the namespace declarations that repeat an outer one out of the calls on a writer, in any of their forms. */
export class DeclarationFilter {
  private readonly getWriter: () => XMLStreamWriter;
  private readonly repeated: RepeatedDeclarations;
  /** Elsewhere a declaration is a fault, which the writer has to see. */
  private isInTag = false;
  /** Whether the DTD may give a declaration a default, which a repeated one then overrides. */
  private hasDefaults = false;

  constructor(getWriter: () => XMLStreamWriter) {
    this.getWriter = getWriter;
    this.repeated = new RepeatedDeclarations(getWriter);
  }

  /** The arguments of a call without the declarations to drop, or `undefined` if that leaves nothing of it. */
  before(call: string, given: unknown[]): unknown[] | undefined {
    const { repeated, isInTag } = this;
    if (this.hasDefaults) return given;
    const [first, second, third] = given;
    switch (call) {
      case 'writeStartElement':
      case 'writeEmptyElement':
      case 'writeElement': {
        const { prefix, namespaceURI } = elementName(call === 'writeElement' ? [first] : given);
        repeated.startTag(prefix, namespaceURI);
        return call === 'writeElement' ? [first, second, this.withoutRepeats(third)] : given;
      }
      case 'writeAttributes':
        return isInTag ? [this.withoutRepeats(first)] : given;
      case 'writeAttribute':
        return isInTag && this.dropsAttribute(given) ? undefined : given;
      case 'writeNamespace':
        return isInTag && repeated.drops(first, second) ? undefined : given;
      case 'writeDefaultNamespace':
        return isInTag && repeated.drops('', first) ? undefined : given;
      case 'setPrefix':
      case 'setDefaultNamespace':
        repeated.preferred.add(call === 'setPrefix' ? first : '');
        return given;
      case 'setNamespaceContext':
        if (first !== this.getWriter().getNamespaceContext()) repeated.suggestions = first as NamespaceContext;
        return given;
      default:
        return given;
    }
  }

  /** Notes a call that the writer has taken. */
  after(call: string, given: unknown[]): void {
    switch (call) {
      case 'writeStartElement':
      case 'writeEmptyElement':
        this.isInTag = true;
        break;
      case 'writeAttribute':
      case 'writeAttributes':
      case 'writeNamespace':
      case 'writeDefaultNamespace':
        break;
      case 'writeDTD': {
        const doctype = given[0] as string | Doctype;
        this.hasDefaults = (typeof doctype === 'string' ? doctype : (doctype.internalSubset ?? '')).includes('xmlns');
        break;
      }
      default:
        if (this.isInTag && call.startsWith('write')) this.isInTag = false;
    }
  }

  private dropsAttribute(given: unknown[]): boolean {
    const [first] = given;
    if (given.length === 2 && typeof first === 'string') return this.repeated.drops(prefixDeclaredBy(first), given[1]);
    const { prefix, namespaceURI, localName } = attributeName(given);
    if (namespaceURI === XMLNS_NAMESPACE)
      return this.repeated.drops(localName === 'xmlns' ? '' : localName, given.at(-1));
    if (prefix) this.repeated.restore(prefix, namespaceURI);
    return false;
  }

  private withoutRepeats(record: unknown): unknown {
    const entries = Object.entries(record ?? {});
    const kept = entries.filter(([name, value]) => !this.repeated.drops(prefixDeclaredBy(name), value));
    return kept.length === entries.length ? record : Object.fromEntries(kept);
  }
}

/** The prefix and the namespace in any form of `writeStartElement`. A name as typed gives neither. */
function elementName(given: unknown[]): Partial<ExpandedName> {
  const [first, , third] = given as string[];
  if (given.length > 2) return { prefix: first, namespaceURI: third };
  if (given.length > 1) return { namespaceURI: first };
  return typeof first === 'object' ? (first ?? {}) : {};
}

/** The name in the forms of `writeAttribute` that give a namespace. */
function attributeName(given: unknown[]): Partial<ExpandedName> {
  if (given.length <= 2) return given[0] ?? {};
  return { prefix: given.at(-4), namespaceURI: given.at(-3), localName: given.at(-2) } as Partial<ExpandedName>;
}
