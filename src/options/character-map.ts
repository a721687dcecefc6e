import type { MethodTraits } from '../contracts/methods.js';
import { checkEntityReference, type DocumentType } from '../dtd/doctype.js';
import { isRecord } from '../engine/records.js';
import { quote } from '../errors/errors.js';
import { PREDEFINED_ENTITIES, type XMLVersion } from '../syntax/characters.js';
import { htmlEntityText } from '../syntax/html-entities.js';
import { invalidOption } from './option-set.js';

const REFERENCE = /^&(?:#([0-9]+)|#x([0-9A-Fa-f]+)|([A-Za-z_][\w.-]*));$/;

/** Whether `map` can be the option `characterMap`. What its entities mean is known only with the DOCTYPE. */
export function isCharacterMap(map: unknown): boolean {
  return isRecord(map) && Object.entries(map).every(([character, reference]) => canMean(reference, character));
}

/** Throws unless a parser of the output reads each reference in `map` as its character. `type` is what is written. */
export function checkCharacterMap(
  map: Readonly<Record<string, string>>,
  { isHTML, subset }: MethodTraits,
  type: DocumentType | undefined,
  version: XMLVersion,
  isValidated: boolean,
): void {
  for (const [character, reference] of Object.entries(map)) {
    const name = REFERENCE.exec(reference)?.[3];
    let meaning: string | undefined = character;
    // HTML reads a reference to a C1 control as a character of windows-1252 (HTML §13.2.5.80).
    if (name === undefined) meaning = isHTML && /[\x80-\x9f]/.test(character) ? undefined : character;
    else if (PREDEFINED_ENTITIES.has(name)) continue;
    // Today's HTML gives these two names to other characters than HTML 4 does.
    else if (isHTML) meaning = /^[lr]ang$/.test(name) ? undefined : htmlEntityText(name);
    else {
      const { text } = checkEntityReference(name, type, version);
      // A method may drop the internal subset, and no attribute value can refer to an external entity.
      if (type?.entities.has(name)) meaning = subset === 'dropped' ? undefined : text;
      else if (type?.doctype.publicId?.includes('XHTML')) meaning = htmlEntityText(name);
      else if (isValidated) {
        const problem = `The text of ${reference} is not known, so it cannot be checked against the schema`;
        throw invalidOption(problem, 'Declare it in the internal subset, or map to a character reference.');
      }
    }
    if (meaning !== character) {
      throw invalidOption(`In this document, ${reference} does not mean ${quote(character)}`, 'Correct characterMap.');
    }
  }
}

function canMean(reference: unknown, character: string): boolean {
  const match = typeof reference === 'string' && REFERENCE.exec(reference);
  if (!match || [...character].length !== 1) return false;
  const [, decimal, hex, name] = match;
  if (name === undefined) return Number(decimal ?? `0x${hex}`) === character.codePointAt(0);
  // In an attribute value, a parser turns the tabs and line breaks of an entity into spaces (XML 1.0 §3.3.3).
  return (PREDEFINED_ENTITIES.get(name) ?? character) === character && !/[\t\n\r]/.test(character);
}
