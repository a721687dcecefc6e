import { randomUUID } from 'node:crypto';
import type { TreeElement } from '../elements/tree-element.js';
import { quote, XMLError } from '../errors/errors.js';
import { NAME_CHARACTERS, type Name } from '../syntax/names.js';
import { ID_NAME, type SignatureDocument, selfAndAncestors } from './document.js';
import type { SignSettings } from './sign-options.js';

/** An ID that an element lacks. */
export interface NewId {
  readonly element: TreeElement;
  /** The qualified name of the attribute. */
  readonly name: string;
  readonly value: string;
  readonly prefix: string;
  readonly namespaceURI: string;
  /** Whether the element has to declare the prefix. */
  readonly declares: boolean;
}

/** Other verifiers read any other character in a reference as part of a URI's syntax. */
const NOT_IN_ID = new RegExp(`[^${NAME_CHARACTERS}:]`, 'u');

/** An ID that no document has yet. */
export function uniqueId(): string {
  return `id-${randomUUID()}`;
}

/**
 * The ID by which a reference can name an element, if it has one. Throws if another element has it too. Of several, the
 * receiver is most likely to know the one that is named like `idAttribute`, and least likely an `id`.
 */
export function idOf(element: TreeElement, document: SignatureDocument, idAttribute: Name): string | undefined {
  // A prefix is the document's own choice, so it only counts whether there is one.
  const anyPrefix = (name: string): string => name.replace(/.*:/, ':');
  const wanted = typeof idAttribute === 'string' ? anyPrefix(idAttribute) : `:${idAttribute.localName}`;
  const rank = (name: string): number => (anyPrefix(name) === wanted ? 0 : name.endsWith('id') ? 2 : 1);
  const usable = Object.keys(element.attributes)
    .filter((name) => ID_NAME.test(name))
    .sort((a, b) => rank(a) - rank(b))
    .map((name) => element.attributes[name])
    .filter((id) => id !== '' && !NOT_IN_ID.test(id));
  const twinOf = (id: string) => document.withId(id).find((other) => other !== element);
  const unique = usable.find((id) => !twinOf(id));
  if (unique !== undefined || usable.length === 0) return unique;
  const problem = `Another element has the ID ${quote(usable[0])} of the ${quote(element.name)} to sign`;
  throw new XMLError('invalid-content', problem, 'Make it unique, as verifiers demand.', twinOf(usable[0])?.location);
}

/** The ID to give an element that has none. */
export function newIdFor(element: TreeElement, { idAttribute, namespaces = {} }: SignSettings): NewId {
  const { prefix: wanted, localName, namespaceURI } = expand(idAttribute, element, namespaces);
  let prefix = '';
  if (namespaceURI !== '') {
    const declared = selfAndAncestors(element).flatMap((each) => each.namespaces.map((binding) => binding.prefix));
    const bound = [wanted, 'xml', ...declared].find((each) => each && element.getNamespaceURI(each) === namespaceURI);
    const stem = wanted || Object.keys(namespaces).find((each) => each && namespaces[each] === namespaceURI) || 'ns';
    prefix = bound ?? stem;
    for (let count = 1; !bound && element.getNamespaceURI(prefix) !== null; count++) prefix = stem + count;
  }
  const name = prefix === '' ? localName : `${prefix}:${localName}`;
  if (element.getAttributeValue(namespaceURI, localName) !== null) {
    const problem = `No reference can name the ${name} of ${quote(element.name)}`;
    const advice = 'Give it a value that is an XML name, or choose another idAttribute.';
    throw new XMLError('invalid-content', problem, advice, element.location);
  }
  const declares = prefix !== '' && element.getNamespaceURI(prefix) === null;
  return { element, name, value: uniqueId(), prefix, namespaceURI, declares };
}

function expand(name: Name, element: TreeElement, namespaces: Readonly<Record<string, string>>): Exclude<Name, string> {
  if (typeof name !== 'string') return name;
  const [prefix, localName] = name.split(':');
  if (localName === undefined) return { namespaceURI: '', localName: name };
  const namespaceURI = Object.hasOwn(namespaces, prefix) ? namespaces[prefix] : element.getNamespaceURI(prefix);
  if (namespaceURI) return { prefix, localName, namespaceURI };
  const problem = `The prefix of the idAttribute ${quote(name)} is not bound at ${quote(element.name)}`;
  throw new XMLError('unbound-namespace', problem, 'Bind it in namespaces.', element.location);
}
