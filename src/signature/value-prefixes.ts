import type { TreeElement } from '../elements/tree-element.js';
import { XSI_NAMESPACE } from '../namespaces/bindings.js';
import { NAME_CHARACTERS } from '../syntax/names.js';
import { forEachElement, selfAndAncestors } from './document.js';

/** The look-behind and the bound keep the search linear, and within the engine's stack. */
const PREFIX = new RegExp(`(?<![${NAME_CHARACTERS}])[${NAME_CHARACTERS}]{1,256}(?=:[${NAME_CHARACTERS}*])`, 'gu');

/**
 * The bound prefixes that texts and attribute values use in an element, as `xsi:type="xs:string"` does. The exclusive
 * form leaves out their bindings, which anyone could then change, unless its `PrefixList` has them.
 */
export function prefixesInValues(top: TreeElement): string[] {
  const prefixes = new Set<string>();
  // Those declared so far, in scope or not: one too many in the list does no harm, and a look-up would cost the depth.
  const declared = new Set<string>();
  const declaredAsXSI = new Set<string>();
  const declare = ({ namespaces }: TreeElement): void => {
    for (const { prefix, uri } of namespaces) {
      if (prefix !== 'xml') declared.add(prefix);
      if (uri === XSI_NAMESPACE) declaredAsXSI.add(prefix);
    }
  };
  const search = (value: string, element: TreeElement): void => {
    if (!value.includes(':')) return;
    for (const prefix of value.match(PREFIX) ?? []) {
      if (prefix !== element.prefix && declared.has(prefix)) prefixes.add(prefix);
    }
  };
  selfAndAncestors(top).forEach(declare);
  forEachElement(top, (element) => {
    declare(element);
    const { attributes, children } = element;
    for (const child of children) if (typeof child === 'string') search(child, element);
    for (const name of Object.keys(attributes)) {
      search(attributes[name], element);
      // Only in an xsi:type is a value without a prefix known to be a name.
      const isBareType = name.endsWith(':type') && !attributes[name].includes(':') && element.prefix !== '';
      if (isBareType && declaredAsXSI.has(name.slice(0, -':type'.length))) prefixes.add('#default');
    }
  });
  return [...prefixes];
}
