// The errors for keys, in the terms of objects. The validator would speak of the order of elements.

import { editDistance, listAlternatives } from '../../datatypes/wording.js';
import { quote, XMLError } from '../../errors/errors.js';
import { CONTENT_KEY, TEXT_KEY } from '../../object/options.js';
import type { SchemaModel } from '../model/components.js';
import { isDerivedFrom } from '../model/derivation.js';
import { type Mapping, mappingOf, TYPE_KEY } from './mapping.js';
import type { ObjectPlace } from './object-place.js';
import type { ValueForm } from './value-forms.js';

/** More of a key than this says nothing more about which one was meant. */
const LONGEST_COMPARED = 200;

/** The keys of some members. */
export function keysOf(members: readonly { readonly key: string }[]): string[] {
  return members.map(({ key }) => key);
}

/** A key that an object of `mapping` cannot have. `owner` starts the message. */
export function unknownKey(
  model: SchemaModel,
  mapping: Mapping,
  owner: string,
  key: string,
  known = allKeys(mapping),
): XMLError {
  const hasKey = model.types.values.find(
    (type) => type !== mapping.type && isDerivedFrom(type, mapping.type) && mappingOf(type).byKey.has(key),
  );
  const advice = [adviseKey(key, known)];
  if (hasKey) advice.push(`The derived type ${hasKey.localName} has it: name that in ${quote(TYPE_KEY)}.`);
  else if (key.startsWith('@xmlns')) advice.push('Namespaces are declared for you: see the option prefixes.');
  else if (key.startsWith('@') && mapping.takesAnyAttribute) advice.push('Any other attribute is "@{uri}name".');
  return unknownName(`${owner} has no key ${quote(key)}`, advice.join(' '));
}

/** A key that the object at `place` needs, in place of what the validator says of that. */
export function missingKey({ ownKeys }: ObjectPlace, key: string): XMLError {
  const owner = ownKeys.filter((each) => typeof each === 'string').at(-1);
  return new XMLError('not-valid', `${owner} lacks ${quote(key)}`, 'The schema requires it.', {
    constraint: 'required',
  });
}

/** A `null` where there can be no nil. */
export function refusedNull(key: string, isRequired: boolean): XMLError {
  const advice = isRequired
    ? 'The schema requires a value, so omitEmpty cannot leave it out either.'
    : 'The schema has no nil for it. Leave it out, or set omitEmpty to have that done.';
  return new XMLError('not-valid', `${key} cannot be null`, advice, { constraint: isRequired ? 'required' : 'type' });
}

/** What `form` has thrown at a value of the wrong sort, with the name of the type that it wants. */
export function wrongSort(error: unknown, form: ValueForm | undefined): unknown {
  const isNamed = form !== undefined && form.type.variety === 'atomic';
  return isNamed && error instanceof XMLError ? error.at({ expected: form.type.builtIn }) : error;
}

/** A key that stands for nothing. */
export function unknownName(problem: string, advice: string): XMLError {
  return new XMLError('not-valid', problem, advice, { constraint: 'unknown' });
}

/** Names the one of `known` that is nearest to `key`, and some of the others. */
export function adviseKey(key: string, known: readonly string[]): string {
  if (known.length === 0) return 'It can have none.';
  const comparable = (text: string): string => text.slice(-LONGEST_COMPARED).toLowerCase();
  // A prefix, or the lack of a namespace, makes a key long and leaves its local name right.
  const local = (text: string): string => (text[0] === '@' ? '@' : '') + comparable(text).replace(/^(?:.*[:}]|@)/s, '');
  const [whole, short] = [comparable(key), local(key)];
  const distances = known.map((other) =>
    Math.min(editDistance(whole, comparable(other)), editDistance(short, local(other))),
  );
  const nearest = known[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
  const others = known.filter((other) => other !== nearest).map((other) => JSON.stringify(other));
  const rest = others.length > 0 ? `; it can also have ${listAlternatives(others)}` : '';
  return `The nearest is ${JSON.stringify(nearest)}${rest}.`;
}

function allKeys({ byKey, content, hasContent }: Mapping): string[] {
  return [...byKey.keys(), ...(content === 'text' ? [TEXT_KEY] : []), ...(hasContent ? [CONTENT_KEY] : [])];
}
