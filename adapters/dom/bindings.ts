import type { NamespaceContext } from '../../src/index.js';
import { FOREIGN_NAMESPACES, XHTML_NAMESPACE } from '../../src/methods/html/elements.js';
import { prefixDeclaredBy } from '../../src/namespaces/bindings.js';
import type { AttributeNode, DOMNode, ElementNode } from './nodes.js';

/** Whether `element` is of linkedom, which resolves no namespaces and has no `prefix` or `implementation`. */
function lacksNamespaces({ prefix, ownerDocument }: ElementNode): boolean {
  return prefix === undefined && ownerDocument != null && !ownerDocument.implementation;
}

/**
 * The namespace of `element`, if it has one that can be trusted. linkedom says XHTML or SVG whatever is declared, so
 * there it counts only where a page or an `svg` starts without a declaration. Its other names are written as typed.
 */
export function namespaceOf(element: ElementNode): string | null | undefined {
  const { namespaceURI } = element;
  if (!lacksNamespaces(element)) return namespaceURI;
  const isInXML = namespaceURI === XHTML_NAMESPACE && element.nodeName === element.localName;
  const isInherited = element.parentNode?.namespaceURI === namespaceURI;
  return isInXML || isInherited || defaultDeclaration(element) ? null : namespaceURI;
}

function defaultDeclaration({ attributes }: ElementNode): AttributeNode | undefined {
  for (let index = 0, count = attributes.length; index < count; index++) {
    if (attributes[index].name === 'xmlns') return attributes[index];
  }
  return undefined;
}

/**
 * Whether elements without a namespace take the default one at `element`, given whether they did at its parent.
 * Code in the style of DOM Level 1 relies on it: `createElement('svg')`, then `setAttribute('xmlns', …)`.
 */
export function takesDefault(element: ElementNode, atParent: boolean): boolean {
  if (namespaceOf(element) && !element.prefix) return lacksNamespaces(element);
  const declaration = defaultDeclaration(element);
  return declaration ? !declaration.namespaceURI : atParent;
}

/** Whether the name of `element` needs `prefix` for another namespace than `uri`. Then the name wins. */
export function contradicts(element: ElementNode, prefix: string, uri: string, isDefaultTaken: boolean): boolean {
  const namespaceURI = namespaceOf(element);
  if (namespaceURI) return prefix === (element.prefix ?? '') && uri !== namespaceURI;
  return prefix === '' && uri !== '' && !isDefaultTaken && !element.nodeName.includes(':');
}

/** Adds to `bindings` those that `element` makes, by its declarations and by its names. */
export function addBindings(element: ElementNode, bindings: Map<string, string>): void {
  const attributes = Array.from(element.attributes);
  for (const { prefix, namespaceURI } of attributes) {
    if (prefix && namespaceURI && prefix !== 'xmlns' && prefix !== 'xml') bindings.set(prefix, namespaceURI);
  }
  for (const attribute of attributes) {
    const prefix = prefixDeclaredBy(attribute.name);
    if (prefix !== undefined) bindings.set(prefix, attribute.value);
  }
  const namespaceURI = namespaceOf(element);
  if (namespaceURI) bindings.set(element.prefix ?? '', namespaceURI);
}

/** Whether an HTML parser gives `element` its namespace by itself, and would take a declaration for an attribute. */
export function isImpliedInHTML({ namespaceURI, prefix, localName }: DOMNode, parent: DOMNode | undefined): boolean {
  if (prefix || !namespaceURI) return false;
  if (!FOREIGN_NAMESPACES.includes(namespaceURI)) return namespaceURI === XHTML_NAMESPACE;
  return parent?.namespaceURI === namespaceURI || localName === (namespaceURI.endsWith('svg') ? 'svg' : 'math');
}

/** The bindings of ancestors that are not written. Values such as `xs:int` may use them. */
export class CarriedBindings {
  private constructor(
    private bindings: ReadonlyMap<string, string>,
    private outer: CarriedBindings | undefined,
  ) {}

  /** `outer` and the bindings of `element`, but for those that it only uses and that are `written` around it. */
  static inside(
    element: ElementNode,
    outer: CarriedBindings | undefined,
    written: NamespaceContext | undefined,
  ): CarriedBindings | undefined {
    const own = new Map<string, string>();
    addBindings(element, own);
    const declared = new Set(Array.from(element.attributes, ({ name }) => prefixDeclaredBy(name)));
    for (const [prefix, uri] of own) {
      if (!declared.has(prefix) && written?.getNamespaceURI(prefix) === uri) own.delete(prefix);
    }
    return own.size > 0 ? new CarriedBindings(own, outer) : outer;
  }

  /** By prefix, the outermost first. They are merged only on request, since a copy at each level is quadratic. */
  all(): ReadonlyMap<string, string> {
    if (this.outer) {
      const levels: ReadonlyMap<string, string>[] = [];
      for (let level: CarriedBindings | undefined = this; level; level = level.outer) levels.push(level.bindings);
      this.bindings = new Map(levels.reverse().flatMap((bindings) => [...bindings]));
      this.outer = undefined;
    }
    return this.bindings;
  }
}
