import type { Key } from './keys.js';
import { hasProperties, type Leaves, type Properties, plain } from './leaves.js';

/** An object whose content is being written, and the array in it that is. */
interface Level {
  readonly parent: Level | undefined;
  readonly object: Properties;
  readonly properties: readonly string[];
  index: number;
  key: Key | undefined;
  items: readonly unknown[];
  itemIndex: number;
}

const NO_ITEMS: readonly unknown[] = [];

/** Writes the properties of `top` into the open element, without recursion. An array repeats its key. */
export function writeObjectForm(top: Properties, leaves: Leaves): void {
  const { writer, keys, ancestors } = leaves;
  let level = enter(top, undefined, leaves);
  for (;;) {
    let value: unknown;
    if (level.itemIndex < level.items.length) {
      value = level.items[level.itemIndex++];
    } else if (level.index < level.properties.length) {
      const property = level.properties[level.index++];
      level.items = NO_ITEMS;
      level.key = keys.get(property);
      if (level.key.kind === 'attribute' || level.key.kind === 'attributes') continue;
      value = level.object[property];
    } else if (level.parent) {
      writer.writeEndElement();
      ancestors.pop();
      level = level.parent;
      continue;
    } else return;

    const key = level.key as Key;
    value = plain(value);
    if (value === undefined) continue;
    if (Array.isArray(value)) {
      if (level.items !== NO_ITEMS) {
        throw ancestors.fault(
          key.name,
          'An array in an array has no element name',
          'Wrap the inner one, as in { item: [1, 2] }.',
        );
      }
      level.items = value;
      level.itemIndex = 0;
    } else if (key.kind !== 'element') leaves.content(key, value);
    else if (!hasProperties(value)) leaves.element(key.name, value);
    else {
      ancestors.push(key.name, value);
      writer.writeStartElement(key.name);
      level = enter(value, level, leaves);
    }
  }
}

/** Writes the attributes of `object`, wherever they stand among its properties. */
function enter(object: Properties, parent: Level | undefined, leaves: Leaves): Level {
  const properties = Object.keys(object);
  for (const property of properties) {
    const { kind, name } = leaves.keys.get(property);
    if (kind === 'attribute') leaves.attribute(name, object[property]);
    else if (kind === 'attributes') leaves.attributes(property, object[property]);
  }
  return { parent, object, properties, index: 0, key: undefined, items: NO_ITEMS, itemIndex: 0 };
}
