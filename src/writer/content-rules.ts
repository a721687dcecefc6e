import { replaceEach } from '../engine/text-builder.js';
import { describeCodePoint, quote, XMLError } from '../errors/errors.js';
import { requireNCName } from '../name-cache/known-name.js';
import { type CharacterSet, ILLEGAL, UNWRITABLE_LITERALLY, type XMLVersion } from '../syntax/characters.js';
import { isReservedTarget } from '../syntax/names.js';
import type { DocumentState } from './document-state.js';
import { requireString } from './values.js';

const LONGEST_RECHECKED = 256;

/** Where a comment has a hyphen before another or at its end, or -1 (XML 1.0 §2.5). */
export function indexOfBadHyphen(text: string): number {
  const index = text.indexOf('--');
  return index < 0 && text.endsWith('-') ? text.length - 1 : index;
}

/** What text, comments and instructions may hold, and what becomes of the rest under `invalidCharacters`. */
export class ContentRules {
  constructor(private readonly state: DocumentState) {}

  /** The version of XML whose characters the output can hold. */
  get version(): XMLVersion {
    const { version } = this.state.at.prolog;
    return version === '1.1' && this.state.pipeline.traits.allowsVersion11 ? version : '1.0';
  }

  /** Text, CDATA or an attribute value, as it is to be written. */
  text(text: string): string {
    return this.without(ILLEGAL[this.version], text);
  }

  /** The text of a comment, as it is to be written. */
  comment(given: unknown): string {
    const text = this.literal(requireString(given, 'a comment'));
    const index = indexOfBadHyphen(text);
    if (index < 0) return text;
    if (this.state.settings.invalidCharacters !== 'error') return replaceEach(text, /-(?=-|$)/g, () => '- ');
    throw new XMLError(
      'invalid-comment',
      'A comment cannot hold "--" or end in "-"',
      "Put a space after the hyphen, or set invalidCharacters to 'replace' to have that done.",
      { index },
    );
  }

  /** The data of a processing instruction, as it is to be written (XML 1.0 §2.6). */
  instruction(target: unknown, given: unknown): string {
    if (isReservedTarget(requireNCName(target, 'instruction target'))) {
      throw new XMLError(
        'invalid-processing-instruction',
        `The instruction target ${quote(target)} is reserved`,
        'Write the XML declaration with writeStartDocument.',
      );
    }
    const data = this.literal(requireString(given ?? '', 'instruction data'));
    const index = data.indexOf('?>');
    if (index < 0) return data;
    throw new XMLError('invalid-processing-instruction', 'Instruction data cannot hold "?>"', 'Reword it.', { index });
  }

  /** `uri` as a namespace. It is part of a name, so no policy applies. */
  namespace(uri: unknown): string {
    if (typeof uri !== 'string') {
      throw new XMLError('invalid-name', `A namespace cannot be ${quote(uri)}`, "Give a URI, or '' for none.");
    }
    // Checking a long namespace at each use would take time by its length.
    const index =
      uri.length > LONGEST_RECHECKED && this.state.namespaces.knows(uri) ? -1 : ILLEGAL[this.version].indexIn(uri);
    if (index >= 0) throw this.illegal(uri.charCodeAt(index), index, 'Remove it from the namespace.');
    return uri;
  }

  /** For the places where no reference can stand. */
  private literal(text: string): string {
    return this.without(UNWRITABLE_LITERALLY[this.version], text);
  }

  private without(illegal: CharacterSet, text: string): string {
    if (illegal.indexIn(text) < 0) return text;
    const policy = this.state.settings.invalidCharacters;
    return illegal.replaceIn(text, (codePoint, index) => {
      if (policy === 'remove') return '';
      if (policy === 'replace') return '\ufffd';
      if (policy === 'error') {
        throw this.illegal(codePoint, index, "Remove it, or set invalidCharacters to 'replace' or 'remove'.");
      }
      const replacement = requireString(policy(codePoint), 'the result of invalidCharacters');
      const at = illegal.indexIn(replacement);
      if (at < 0) return replacement;
      throw this.illegal(replacement.charCodeAt(at), index, 'The invalidCharacters function must not return it.');
    });
  }

  private illegal(codePoint: number, index: number, advice: string): XMLError {
    const what = codePoint >= 0xd800 && codePoint <= 0xdfff ? ', half of a surrogate pair,' : '';
    const where = ILLEGAL[this.version].has(codePoint) ? '' : 'a comment or instruction of ';
    const problem = `${describeCodePoint(codePoint)}${what} is not allowed in ${where}XML ${this.version}`;
    return new XMLError('invalid-character', problem, advice, { index });
  }
}
