// What the option `ignoreUnknown` leaves out. A name that is only in the wrong namespace is never among it, since its
// value would be lost in silence.
import type { ValidatedTag } from '../../contracts/validator.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import type { ComplexType, ContentState, SchemaModel } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';
import type { Frame } from './frame.js';

/** Whether the element of `parent`, whose content has come to `state`, has no use for the child `tag`. */
export function isUnknownChild(
  model: SchemaModel,
  { type }: Frame,
  state: ContentState | undefined,
  { namespaceURI, localName, attributes }: ValidatedTag,
): boolean {
  const term = state?.next(namespaceURI, localName)?.term;
  if (type === undefined || term?.kind === 'element') return false;
  if (term !== undefined) {
    const hasType = attributes.some((name) => name.namespaceURI === XSI_NAMESPACE && name.localName === 'type');
    if (term.processContents !== 'strict' || hasType || model.elements.get(namespaceURI, localName)) return false;
  }
  return type.kind === 'simple' || type.children.findNamesake(localName) === undefined;
}

/** Whether an attribute that `type` does not allow can be left out of a tag that has `attributes`. */
export function isUnknownAttribute(
  type: ComplexType | undefined,
  { localName }: ComponentName,
  attributes: readonly ComponentName[],
): boolean {
  const namesake = type?.attributes.getNamesake(localName)?.attribute;
  const isNamesake = (name: ComponentName): boolean =>
    name.localName === localName && name.namespaceURI === namesake?.namespaceURI;
  return namesake === undefined || attributes.some(isNamesake);
}
