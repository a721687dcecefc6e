// The errors for keys, in the terms of objects. The validator would speak of the order of elements.

import { editDistance, listAlternatives } from '../../datatypes/wording.js';
import { quote, XMLError } from '../../errors/errors.js';
import { CONTENT_KEY, TEXT_KEY } from '../../object/options.js';
import type { SchemaModel } from '../model/components.js';
import { isDerivedFrom } from '../model/derivation.js';
import { type Mapping, mappingOf, TYPE_KEY } from './mapping.js';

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
  return new XMLError('not-valid', `${owner} has no key ${quote(key)}`, advice.join(' '));
}

/** An object of `mapping` that lacks some of its required children. `owner` starts the message. */
export function missingKeys(mapping: Mapping, owner: string, members: object): XMLError {
  const given = Object.entries(members).flatMap(([key, value]) => (value === undefined ? [] : key));
  const missing = keysOf(mapping.required).filter((key) => !given.includes(key));
  const problem = `${owner} lacks ${missing.map((key) => JSON.stringify(key)).join(', ')}`;
  return new XMLError('not-valid', problem, `The schema requires ${missing.length > 1 ? 'them' : 'it'}.`);
}

/** Names the one of `known` that is nearest to `key`, and some of the others. */
export function adviseKey(key: string, known: readonly string[]): string {
  if (known.length === 0) return 'It can have none.';
  const comparable = (text: string): string => text.slice(-LONGEST_COMPARED).toLowerCase();
  // A prefix, or the lack of a namespace, makes a key long and leaves its local name right.
  const local = (text: string): string => comparable(text.replace(/[^@].*[:}]/s, ''));
  const distances = known.map((other) =>
    Math.min(editDistance(comparable(key), comparable(other)), editDistance(local(key), local(other))),
  );
  const nearest = known[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
  const others = known.filter((other) => other !== nearest).map((other) => JSON.stringify(other));
  const rest = others.length > 0 ? `; it can also have ${listAlternatives(others)}` : '';
  return `The nearest is ${JSON.stringify(nearest)}${rest}.`;
}

function allKeys({ byKey, content, hasContent }: Mapping): string[] {
  return [...byKey.keys(), ...(content === 'text' ? [TEXT_KEY] : []), ...(hasContent ? [CONTENT_KEY] : [])];
}
