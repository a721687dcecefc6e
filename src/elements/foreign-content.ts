// A user can put anything among a tree's `children` and `attributes`, whatever the types say.
import { quote, XMLError } from '../errors/errors.js';
import { valueText } from '../writer/values.js';

/** Refuses a member of `children` that is neither an element nor a string. */
export function refuseChild(child: unknown): never {
  const advice = 'Give an element, as from parseXML, or a string.';
  throw new XMLError('invalid-value', `The children of an element cannot hold ${quote(child)}`, advice);
}

/** The text that a writer makes of a member of `attributes`. */
export function attributeText(value: unknown): string {
  return typeof value === 'string' ? value : valueText(value);
}
