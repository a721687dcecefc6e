// This file is built on its own, as CommonJS: only `require` loads at first use in a way that bundlers can follow.
// What it imports is copied into it, so it must import no class and no state.
import type IconvLite from 'iconv-lite';
import { NAME_CHARACTERS } from '../syntax/names.js';
import { type Charset, createMappedCharset, LACKING } from './charset.js';
import type { Scheme } from './decoder.js';
import { labelKey, VERBATIM } from './labels.js';
import { findProfile, type LegacyProfile } from './legacy-profiles.js';

/** What to do about a charset that cannot be written. */
export const LEGACY_ADVICE: string = 'Use UTF-8, or another of those that docs/encodings.md lists.';

/**
 * Labels of iconv-lite that are no charset, or whose faults it hides: it decodes four-byte sequences of GB18030 that
 * mean nothing, and there U+FFFD can be genuine. `TextDecoder` reads that one.
 */
const NOT_DECODED = /^(base64|hex|binary|cesu|utf|ucs|unicode|gb18030|\d+$)/;

let iconv: typeof IconvLite;
const charsets = new Map<LegacyProfile, Charset>();
const verbatimProfiles = new Map<LegacyProfile, LegacyProfile>();
const sequenceLengths = new Map<string, Uint8Array>();

/** The charset that `label` names, if it can be written. */
export function findLegacyCharset(label: string): Charset | undefined {
  const profile = profileOf(label);
  if (!profile) return undefined;
  iconv ??= require('iconv-lite');
  const charset = charsets.get(profile) ?? createCharset(profile);
  charsets.set(profile, charset);
  return charset;
}

function profileOf(label: string): LegacyProfile | undefined {
  if (!label.endsWith(VERBATIM)) return findProfile(label);
  const profile = findProfile(label.slice(0, -VERBATIM.length));
  if (!profile || !(profile.disputed ?? profile.corrections) || NOT_DECODED.test(labelKey(profile.name)))
    return undefined;
  if (!verbatimProfiles.has(profile)) verbatimProfiles.set(profile, withStandIns(profile));
  return verbatimProfiles.get(profile);
}

/**
 * `profile` with a stand-in for each sequence that parsers read differently. That of a name character is in plane 13,
 * which is unassigned and allowed in names. The others are in the upper half of plane 16, which is neither.
 */
function withStandIns(profile: LegacyProfile): LegacyProfile {
  iconv ??= require('iconv-lite');
  const corrections = { ...profile.corrections };
  for (let codePoint = 0x20; codePoint < 0xfffd; codePoint++) {
    const character = String.fromCharCode(codePoint);
    const bytes = profile.disputed?.test(character) && iconv.encode(character, profile.name);
    if (!bytes || bytes.length > 2 || decode(bytes, profile.name) !== character) continue;
    corrections[bytes.readUIntBE(0, bytes.length)] ??= codePoint;
  }
  const inName = new RegExp(`[${NAME_CHARACTERS}]`, 'u');
  for (const code of Object.keys(corrections).map(Number)) {
    const plane = inName.test(String.fromCharCode(corrections[code])) ? 0xd0000 : 0x100000;
    corrections[code] = plane + (code > 0xff ? code : 0x8000 + code);
  }
  return { ...profile, corrections };
}

function createCharset(profile: LegacyProfile): Charset {
  // Filled as characters come up. The system only backs the pages that get used.
  const table = new Int32Array(0x110000);
  for (const [key, standIn] of Object.entries(profile.corrections ?? {})) {
    const code = Number(key);
    if (standIn > 0xffff) table[standIn] = code > 0xff ? (code >> 8) | ((code & 0xff) << 8) : code;
  }
  const bytesOf = (codePoint: number): number => {
    if (table[codePoint] === 0) table[codePoint] = lookUp(profile, codePoint);
    return table[codePoint];
  };
  // Two bytes of UTF-8 can be three of EUC-JP and four of GB18030.
  return createMappedCharset(profile.name, bytesOf, /EUC-JP|GB18030/.test(profile.name) ? 2 : 1);
}

function lookUp({ name, isStandard, disputed, corrections = {} }: LegacyProfile, codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  // iconv-lite gives `?` or a look-alike for what it lacks, which a round trip shows. Unassigned bytes decode to
  // U+FFFD, so that one survives falsely.
  const bytes = iconv.encode(character, name);
  if (decode(bytes, name) !== character || (codePoint === 0xfffd && bytes.length < 4)) return LACKING;
  // Browsers read corrected bytes as iconv-lite does, so only a reference means the same to all.
  if (bytes.readUIntBE(0, bytes.length) in corrections) return LACKING;
  if (disputed?.test(character) || (bytes[0] >= 0x80 && isStandard?.(bytes[0], bytes[1]) === false)) return LACKING;
  return bytes.readUIntLE(0, bytes.length);
}

/** How to decode `label`, if iconv-lite can be trusted with it. It takes the vendors' supersets too. */
export function findLegacyScheme(label: string): Scheme | undefined {
  const { name = label, corrections } = profileOf(label) ?? {};
  const key = labelKey(name);
  if (!/^[a-z\d]+$/.test(key) || NOT_DECODED.test(key)) return undefined;
  iconv ??= require('iconv-lite');
  if (!iconv.encodingExists(key)) return undefined;
  const lengths = sequenceLengths.get(key) ?? measureSequences(key);
  sequenceLengths.set(key, lengths);
  const read = corrections ? correctingDecoder(key, lengths, corrections) : (bytes: Uint8Array) => decode(bytes, key);
  return {
    name,
    wholeLength(bytes) {
      // No trail byte is below 0x40, so counting can start after the last such byte.
      let at = bytes.length;
      while (at > 0 && bytes[at - 1] >= 0x40) at--;
      while (at < bytes.length && at + lengths[bytes[at]] <= bytes.length) at += lengths[bytes[at]];
      return at;
    },
    convert(bytes) {
      // iconv-lite never throws. None of these charsets has U+FFFD, so it always marks a fault.
      const text = read(bytes);
      return text.includes('\ufffd') ? undefined : text;
    },
  };
}

/** A function that decodes whole characters, and leaves to iconv-lite what lies between the corrected ones. */
function correctingDecoder(
  label: string,
  lengths: Uint8Array,
  corrections: Readonly<Record<number, number>>,
): (bytes: Uint8Array) => string {
  const leads = new Uint8Array(256);
  for (const code of Object.keys(corrections).map(Number)) leads[code >> 8 || code] = 1;
  return (bytes) => {
    let text = '';
    let done = 0;
    for (let at = 0; at < bytes.length; at += lengths[bytes[at]]) {
      const lead = bytes[at];
      if (leads[lead] === 0) continue;
      const codePoint = corrections[lengths[lead] === 1 ? lead : (lead << 8) | bytes[at + 1]];
      if (codePoint === undefined) continue;
      text += decode(bytes.subarray(done, at), label) + String.fromCodePoint(codePoint);
      done = at + lengths[lead];
    }
    return text + decode(bytes.subarray(done), label);
  };
}

/** The length of the sequence that each byte starts: a decoder gives nothing until a sequence is complete. */
function measureSequences(label: string): Uint8Array {
  const isIncomplete = (...bytes: number[]): boolean => iconv.getDecoder(label).write(Buffer.from(bytes)) === '';
  return Uint8Array.from({ length: 256 }, (_, lead) => (!isIncomplete(lead) ? 1 : !isIncomplete(lead, 0xb0) ? 2 : 3));
}

function decode(bytes: Uint8Array, label: string): string {
  return iconv.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), label, { stripBOM: false });
}
