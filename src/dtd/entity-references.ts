import type { EntityDeclaration } from '../contracts/declarations.js';
import { replaceEach, TextBuilder } from '../engine/text-builder.js';
import { quote, XMLError } from '../errors/errors.js';
import { isCharacter, PREDEFINED_ENTITIES, type XMLVersion } from '../syntax/characters.js';
import { NC_NAME } from '../syntax/names.js';

/** Throws the caller's kind of error for a broken rule. `index` is the place in the text that the caller gave. */
export type Fail = (problem: string, advice: string, index: number) => never;

/** Reports a broken rule, and returns if the caller is to repair it. */
export type Repair = (problem: string, advice: string, index: number) => void;

/** What references are resolved against. */
export interface EntityScope {
  readonly version: XMLVersion;
  readonly entities: ReadonlyMap<string, EntityDeclaration>;
  /** Told of the length of each expansion. Throws when there has been too much. */
  spend(length: number): void;
  /** Gives the text to use in an attribute value for an entity that is not declared, or throws. */
  undeclared(name: string, index: number): string;
  /** A `Fail` will do, where nothing is to be repaired. */
  readonly repair: Repair;
}

/** The characters that entities may expand to, before the size of the input is counted in. */
export const ENTITY_EXPANSION = 8 * 2 ** 20;
/** How many more each character of the input allows. */
export const EXPANSION_PER_CHARACTER = 10;

/** A `spend` function for markup that stands alone. */
export function expansionBudget(inputLength: number): (length: number) => void {
  let left = ENTITY_EXPANSION + EXPANSION_PER_CHARACTER * inputLength;
  return (length) => {
    left -= length + 1;
    if (left < 0) throw new XMLError('limit-exceeded', 'Entities expand to too much text', 'Nest them less.');
  };
}

const PREDEFINED = [...PREDEFINED_ENTITIES].map(([name, text]) => ({ name, text, written: `&${name};` }));
const REFERENCE = new RegExp(`&(?:#([0-9]+|x[0-9a-fA-F]+)|(${NC_NAME}));`, 'uy');

/** A reference. `name` is `''` for a character; `text` is known for those and for the predefined entities. */
export interface Reference {
  readonly name: string;
  readonly text: string | undefined;
  /** The index after the semicolon. */
  readonly end: number;
}

/** Reads the reference whose `&` is at `index` (XML 1.0 §4.1). */
export function readReference(source: string, index: number, version: XMLVersion, repair: Repair): Reference {
  // Nearly every reference is one of these, and comparing them costs a third of a match.
  const initial = source.charCodeAt(index + 1);
  for (const { name, text, written } of PREDEFINED) {
    if (name.charCodeAt(0) === initial && source.startsWith(written, index)) {
      return { name, text, end: index + written.length };
    }
  }
  REFERENCE.lastIndex = index;
  const match = REFERENCE.exec(source);
  if (!match) {
    repair('An "&" does not start a reference such as &name; or &#233;', 'Write a literal "&" as &amp;.', index);
    return { name: '', text: '&', end: index + 1 };
  }
  const [written, digits, name = ''] = match;
  const end = index + written.length;
  if (name) return { name, text: undefined, end };
  const codePoint = Number(`0${digits}`);
  if (isCharacter(codePoint, version)) return { name, text: String.fromCodePoint(codePoint), end };
  repair(`${quote(written)} refers to a character that XML ${version} does not allow`, 'Remove it.', index);
  return repairCharacter(codePoint, source, end);
}

/** A control character is passed on, and two halves of a pair are joined. Anything else becomes U+FFFD. */
function repairCharacter(code: number, source: string, end: number): Reference {
  if (code < 0x20) return { name: '', text: String.fromCharCode(code), end };
  REFERENCE.lastIndex = end;
  const [written = '', digits] = (code >= 0xd800 && code < 0xdc00 && REFERENCE.exec(source)) || [];
  const low = Number(`0${digits}`);
  if (low >= 0xdc00 && low < 0xe000)
    return { name: '', text: String.fromCharCode(code, low), end: end + written.length };
  return { name: '', text: '\ufffd', end };
}

/** Why an entity cannot be referred to at all, given whether it is being expanded already, or `undefined`. */
export function referenceFault({ name, notationName }: EntityDeclaration, isOpen: boolean): string | undefined {
  if (isOpen) return `The entity ${quote(name)} refers to itself`;
  return notationName && `The entity ${quote(name)} is unparsed, so only an ENTITY attribute can name it`;
}

const SPECIAL_IN_VALUE = /[<&\t\n\r]/g;

/** The value of an attribute of type CDATA, from the text between its quotes (XML 1.0 §3.3.3). */
export function normalizeAttributeValue(literal: string, scope: EntityScope): string {
  const outer: { text: string; index: number; name: string }[] = [];
  let open: Set<string> | undefined;
  const value = new TextBuilder();
  let text = literal;
  let index = 0;
  let place = 0;
  const repair: Repair = (problem, advice) => scope.repair(problem, advice, place);
  for (;;) {
    SPECIAL_IN_VALUE.lastIndex = index;
    const stop = SPECIAL_IN_VALUE.test(text) ? SPECIAL_IN_VALUE.lastIndex - 1 : text.length;
    const found = text.slice(stop, stop + 1);
    value.append(text.slice(index, stop));
    if (outer.length === 0) place = stop;
    index = stop + 1;
    if (found === '') {
      const frame = outer.pop();
      if (!frame) return value.take();
      open?.delete(frame.name);
      ({ text, index } = frame);
    } else if (found === '<') {
      repair('An attribute value holds a "<"', 'Write it as &lt;, or close the quotes.', 0);
      value.append(found);
    } else if (found !== '&') value.append(' ');
    else {
      const { name, text: known, end } = readReference(text, stop, scope.version, repair);
      const entity = known === undefined ? scope.entities.get(name) : undefined;
      index = end;
      // Most entities hold no others, and need no set.
      if (entity && outer.length > 0) open ??= new Set([outer[0].name]);
      const fault = entity && referenceFault(entity, open?.has(name) ?? false);
      if (entity && (fault || entity.value === undefined)) {
        repair(fault ?? `An attribute value refers to the external entity ${quote(name)}`, '', 0);
        value.append(text.slice(stop, end));
      } else if (entity?.value !== undefined) {
        open?.add(name);
        outer.push({ text, index, name });
        text = entity.value;
        index = 0;
        scope.spend(text.length);
      } else value.append(known ?? scope.undeclared(name, place));
    }
  }
}

/** A normalised value as an attribute of `attributeType` has it: all but CDATA lose spare spaces (XML 1.0 §3.3.3). */
export function applyAttributeType(value: string, attributeType: string): string {
  return attributeType === 'CDATA' ? value : replaceEach(value, / {2,}/g, () => ' ').replace(/^ | $/g, '');
}
