import type { TreeElement } from '../elements/tree-element.js';
import { quote, XMLError } from '../errors/errors.js';
import { DS, ENVELOPED, EXCLUSIVE } from './algorithms.js';
import { contains, elementsAt, type SignatureDocument, selfAndAncestors } from './document.js';
import { prefixListOf, targetOf } from './signature-syntax.js';

/** An element whose canonical form a signature depends on. */
interface SignedPart {
  readonly element: TreeElement;
  /** Whether the signature itself is cut out of it. */
  readonly isEnveloped: boolean;
  /** The `CanonicalizationMethod`, or the last `Transform`. */
  readonly form: TreeElement | undefined;
}

/**
 * Throws `invalid-state` if a signature of the document would not survive new content or an attribute in `changed`.
 * `inheritedPrefix` is that of a declaration or an `xml:` attribute, which the elements inside inherit.
 */
export function requireUnsigned(document: SignatureDocument, changed: TreeElement, inheritedPrefix?: string): void {
  const around = new Set(selfAndAncestors(changed));
  for (const signature of document.signatures) {
    const isBroken = signedParts(signature, document).some(({ element, isEnveloped, form }) => {
      if (around.has(element)) return !(isEnveloped && around.has(signature));
      return inheritedPrefix !== undefined && contains(changed, element) && inherits(form, inheritedPrefix);
    });
    if (!isBroken) continue;
    const problem = `Signing would change ${quote(changed.name)}, and so break the signature that is already there`;
    const advice =
      'Sign inner elements first, give them their IDs beforehand, or put this signature elsewhere with at.';
    throw new XMLError('invalid-state', problem, advice, signature.location);
  }
}

/** A transform that is not supported is taken to keep all of its element, and such an XPointer to select anything. */
function signedParts(signature: TreeElement, document: SignatureDocument): SignedPart[] {
  const parts = elementsAt(signature, DS, 'SignedInfo').map((element) => ({
    element,
    isEnveloped: false,
    form: elementsAt(element, DS, 'CanonicalizationMethod').at(0),
  }));
  const references = [
    ...elementsAt(signature, DS, 'SignedInfo', 'Reference'),
    ...elementsAt(signature, DS, 'Object', 'Manifest', 'Reference'),
  ];
  for (const reference of references) {
    const uri = reference.getAttributeValue('URI');
    if (uri !== '' && !uri?.startsWith('#')) continue;
    const id = targetOf(uri)?.id;
    const transforms = elementsAt(reference, DS, 'Transforms', 'Transform');
    const isEnveloped = transforms.some((each) => each.getAttributeValue('Algorithm') === ENVELOPED);
    const [element] = id === undefined ? [document.root] : document.withId(id);
    if (element) parts.push({ element, isEnveloped, form: transforms.at(-1) });
  }
  return parts;
}

function inherits(form: TreeElement | undefined, prefix: string): boolean {
  return !form?.getAttributeValue('Algorithm')?.startsWith(EXCLUSIVE) || prefixListOf(form).includes(prefix);
}
