import { quote, XMLError } from '../errors/errors.js';

/** The encodings that need no tables, by IANA name. */
export type BuiltInName = 'UTF-8' | 'UTF-16' | 'UTF-16LE' | 'UTF-16BE' | 'ISO-8859-1' | 'US-ASCII';

const BUILT_IN_LABELS: readonly (readonly [BuiltInName, RegExp])[] = [
  ['UTF-8', /^(cs|unicode11)?utf8$/],
  ['UTF-16', /^((cs)?(utf16|unicode)|(iso10646)?ucs2)$/],
  ['UTF-16LE', /^(cs)?utf16le$/],
  ['UTF-16BE', /^(cs)?utf16be$/],
  ['ISO-8859-1', /^(iso88591(1987)?|(csiso)?latin1|l1|(cp|ibm)819|isoir100)$/],
  ['US-ASCII', /^((us|cs)?ascii|(iso646)?us|ansix3419[68]{2}|(cp|ibm)367|isoir6)$/],
];

/** After the name of an encoding, asks for stand-ins in place of its disputed characters. No declaration can hold it. */
export const VERBATIM = '+verbatim';

/** A label without its case and punctuation, in which the spellings of one name differ. */
export function labelKey(label: string): string {
  return label.toLowerCase().replace(/[-_.: ]/g, '');
}

/** The built-in encoding that `label` names, if any. */
export function builtInName(label: string): BuiltInName | undefined {
  const key = labelKey(label);
  return BUILT_IN_LABELS.find(([, labels]) => labels.test(key))?.[0];
}

/** Calls `find`, which loads iconv-lite at first use. That fails in a bundle that has no `require`. */
export function withLegacyTables<Found>(find: (label: string) => Found, label: string): Found {
  try {
    return find(label);
  } catch (cause) {
    const problem = `The encoding ${quote(label)} needs iconv-lite, which could not be loaded`;
    const advice = 'In a bundle, see docs/toolchains.md.';
    throw new XMLError('unsupported-encoding', problem, advice, { cause });
  }
}
