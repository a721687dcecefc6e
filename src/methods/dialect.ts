import type { Charset } from '../encoding/charset.js';
import type { Settings } from '../options/writer-options.js';
import { Escapes, referenceTo } from '../output/escapes.js';
import { ILLEGAL, UNWRITABLE_LITERALLY, type XMLVersion } from '../syntax/characters.js';

/** The tables that one combination of dialect, charset, version and options needs. */
export interface EscapeTables {
  readonly text: Escapes;
  readonly attribute: Escapes;
  /** The same as `text` without the option `characterMap`, which does not apply to CDATA or to scripts. */
  readonly unmappedText: Escapes;
  /** Changes only line feeds, and refuses only what the charset lacks. */
  readonly literal: Escapes;
  /** For CDATA and comments: as `literal`, but refuses all that is illegal or that text writes as a character reference. */
  readonly section: Escapes;
}

/** How a language escapes a character, if it always does; or `null` to refuse it. */
export type EscapeRule = (codePoint: number, charset: Charset) => string | undefined | null;

/** A rule from a list of characters and their escapes. */
export function escaping(escapes: Readonly<Record<string, string>>): EscapeRule {
  return (codePoint) => (codePoint < 0x100 ? escapes[String.fromCharCode(codePoint)] : undefined);
}

/** Each set of tables takes about 1 MB, and character maps can be endless. */
const MOST_KEPT = 16;

/** The way in which a language escapes text and attribute values. */
export class Dialect {
  private readonly tables = new Map<string, EscapeTables>();

  constructor(
    private readonly inText: EscapeRule,
    private readonly inAttribute: EscapeRule,
  ) {}

  tablesFor(charset: Charset, version: XMLVersion, { lineSeparator, characterMap }: Settings): EscapeTables {
    const isUsual = version === '1.0' && lineSeparator === '\n' && !characterMap;
    const key = isUsual ? charset.name : charset.name + version + lineSeparator + JSON.stringify(characterMap);
    let tables = this.tables.get(key);
    if (tables) return tables;
    const lineFeed = lineSeparator === '\n' ? undefined : lineSeparator;
    const table = (rule: EscapeRule, map?: Settings['characterMap']): Escapes =>
      new Escapes((codePoint) => {
        if (ILLEGAL[version].has(codePoint)) return null;
        const escaped = map?.[String.fromCodePoint(codePoint)] ?? rule(codePoint, charset);
        if (escaped !== undefined) return escaped;
        if (codePoint === 0x0a) return lineFeed;
        const needsReference = UNWRITABLE_LITERALLY[version].has(codePoint) || !charset.has(codePoint);
        return needsReference ? referenceTo(codePoint) : undefined;
      });
    const literal = new Escapes((codePoint) => {
      if (codePoint === 0x0a) return lineFeed;
      return canEncode(charset, codePoint) ? undefined : null;
    });
    const text = table(this.inText, characterMap);
    const unmappedText = characterMap ? table(this.inText) : text;
    const section = new Escapes((codePoint) => {
      const escaped = unmappedText.escapeOf(codePoint);
      return escaped === null || escaped?.startsWith('&#') ? null : literal.escapeOf(codePoint);
    });
    tables = { text, attribute: table(this.inAttribute, characterMap), unmappedText, literal, section };
    if (this.tables.size === MOST_KEPT) this.tables.clear();
    this.tables.set(key, tables);
    return tables;
  }
}

/** Whether `charset` has bytes for `codePoint`. None has any for half of a surrogate pair. */
export function canEncode(charset: Charset, codePoint: number): boolean {
  return (codePoint < 0xd800 || codePoint > 0xdfff) && charset.has(codePoint);
}

/** A parser turns a literal CR into a line feed (XML 1.0 §2.11). */
export const TEXT_ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#xD;' } as const;
/** A parser turns a literal tab or line break in an attribute into a space (XML 1.0 §3.3.3). */
export const ATTRIBUTE_ESCAPES = { ...TEXT_ESCAPES, '"': '&quot;', '\t': '&#x9;', '\n': '&#xA;' } as const;

/** The escapes of XML. */
export const XML_DIALECT = new Dialect(escaping(TEXT_ESCAPES), escaping(ATTRIBUTE_ESCAPES));
