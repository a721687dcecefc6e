import type { TreeElement } from '../elements/tree-element.js';
import { XSI_NAMESPACE } from '../namespaces/bindings.js';
import { NAME_CHARACTERS } from '../syntax/names.js';
import { forEachElement } from './document.js';

/** The look-behind and the bound keep the search linear, and within the engine's stack. */
const PREFIX = new RegExp(`(?<![${NAME_CHARACTERS}])[${NAME_CHARACTERS}]{1,256}(?=:[${NAME_CHARACTERS}*])`, 'gu');

/**
 * The bound prefixes that texts and attribute values use in an element, as `xsi:type="xs:string"` does. The exclusive
 * form leaves out their bindings, which anyone could then change, unless its `PrefixList` has them.
 */
export function prefixesInValues(top: TreeElement): string[] {
  const prefixes = new Set<string>();
  const search = (value: string, element: TreeElement): void => {
    if (!value.includes(':')) return;
    for (const prefix of value.match(PREFIX) ?? []) {
      const isDeclaredAnyway = prefix === element.prefix || prefix === 'xml' || prefix === 'xmlns';
      if (!isDeclaredAnyway && !prefixes.has(prefix) && element.getNamespaceURI(prefix)) prefixes.add(prefix);
    }
  };
  forEachElement(top, (element) => {
    const { attributes, children } = element;
    for (const child of children) if (typeof child === 'string') search(child, element);
    for (const name of Object.keys(attributes)) {
      search(attributes[name], element);
      // Only in an xsi:type is a value without a prefix known to be a name.
      const isBareType = name.endsWith(':type') && !attributes[name].includes(':') && element.prefix !== '';
      if (isBareType && element.getNamespaceURI(name.slice(0, -':type'.length)) === XSI_NAMESPACE) {
        prefixes.add('#default');
      }
    }
  });
  return [...prefixes];
}
