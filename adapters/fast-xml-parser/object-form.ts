import type { Key } from './keys.js';
import type { Leaves } from './leaves.js';
import { hasProperties, isOwn, jsonValue, type Properties } from './values.js';

/** An object whose content is being written, and the array in it that is. Each depth reuses its level. */
class KeyLevel {
  /** The properties that are content, in the first `count` places. */
  readonly keys: Key[] = [];
  readonly values: unknown[] = [];
  count = 0;
  index = 0;
  items: readonly unknown[] | undefined = undefined;
  itemIndex = 0;
  inner: KeyLevel | undefined = undefined;

  constructor(readonly outer: KeyLevel | undefined) {}

  /** Writes the attributes of `object`, wherever they stand among its properties, and takes the rest for content. */
  enter(object: Properties, leaves: Leaves): void {
    let count = 0;
    for (const property in object) {
      if (!isOwn(object, property)) continue;
      const key = leaves.keys.get(property);
      const value = object[property];
      if (key.kind === 'attribute') leaves.attribute(key.name, value);
      else if (key.kind === 'attributes') leaves.attributes(property, value);
      else {
        this.keys[count] = key;
        this.values[count++] = value;
      }
    }
    this.count = count;
    this.index = 0;
  }
}

/** Writes the properties of `top` into the open element, without recursion. An array repeats its key. */
export function writeObjectForm(top: Properties, leaves: Leaves): void {
  const { writer, ancestors } = leaves;
  let level = new KeyLevel(undefined);
  level.enter(top, leaves);
  for (;;) {
    let given: unknown;
    if (level.items !== undefined && level.itemIndex < level.items.length) given = level.items[level.itemIndex++];
    else {
      level.items = undefined;
      if (level.index < level.count) given = level.values[level.index++];
      else if (level.outer === undefined) return;
      else {
        writer.writeEndElement();
        ancestors.pop();
        level = level.outer;
        continue;
      }
    }

    const key = level.keys[level.index - 1];
    const value = jsonValue(given);
    if (value === undefined) continue;
    if (Array.isArray(value)) {
      if (level.items !== undefined) {
        const advice = 'Wrap the inner one, as in { item: [1, 2] }.';
        throw ancestors.fault(key.name, 'An array in an array has no element name', advice);
      }
      level.items = value;
      level.itemIndex = 0;
    } else if (key.kind !== 'element') leaves.content(key, value);
    else if (!hasProperties(value)) leaves.element(key.name, value);
    else {
      // A cycle shows in what was given, since toJSON can make a new object each time.
      ancestors.push(key.name, given as object);
      writer.writeStartElement(key.name);
      level.inner ??= new KeyLevel(level);
      level = level.inner;
      level.enter(value, leaves);
    }
  }
}
