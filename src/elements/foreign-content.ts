// A user can put anything among a tree's `children` and `attributes`, whatever the types say.
import { quote, XMLError } from '../errors/errors.js';
import type { NavigatorNode } from '../navigator/node.js';
import { valueText } from '../writer/values.js';

/** Refuses a member of `children` that is neither an element nor a string. */
export function refuseChild(child: unknown): never {
  const advice = 'Give an element, as from parseXML, or a string.';
  throw new XMLError('invalid-value', `The children of an element cannot hold ${quote(child)}`, advice);
}

/** The text that a writer makes of a member of the `attributes` of `element`. */
export function attributeText(value: unknown, element: NavigatorNode): string {
  if (typeof value === 'string') return value;
  try {
    return valueText(value);
  } catch (error) {
    const { line, column } = element.location;
    throw error instanceof XMLError ? error.at({ line, column }) : error;
  }
}
