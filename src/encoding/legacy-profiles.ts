import { labelKey } from './labels.js';

/** A charset that can be written, and the part of iconv-lite's version of it that other parsers read alike. */
export interface LegacyProfile {
  /** The IANA name. */
  readonly name: string;
  /** Other labels, as `labelKey` gives them. */
  readonly aliases?: RegExp;
  /** Whether bytes beyond ASCII belong to the standard and not to a vendor's superset. */
  readonly isStandard?: (lead: number, trail: number) => boolean;
  /** Characters whose bytes libxml2 or the JDK reads as something else. */
  readonly disputed?: RegExp;
  /** The standard's code point for each byte sequence, as a number, that iconv-lite reads by a vendor's or an old table. */
  readonly corrections?: Readonly<Record<number, number>>;
}

const isEUC = (lead: number, trail: number): boolean => lead >= 0xa1 && trail >= 0xa1;

function isBig5(lead: number, trail: number): boolean {
  const code = (lead << 8) | trail;
  return (code >= 0xa140 && code <= 0xa3bf) || (code >= 0xa440 && code <= 0xc67e) || (code >= 0xc940 && code <= 0xf9d5);
}

function iso(part: number, aliases?: string): LegacyProfile {
  return { name: `ISO-8859-${part}`, aliases: new RegExp(`^(iso8859${part}(19\\d\\d|200\\d)|${aliases ?? '(?!)'})$`) };
}

function windows(page: number, disputed?: RegExp): LegacyProfile {
  return { name: `windows-${page}`, aliases: new RegExp(`^(x?cp|win|ms|cswindows)${page}$`), disputed };
}

function ibm(page: number): LegacyProfile {
  return { name: `IBM${page}`, aliases: new RegExp(`^(cp|csibm)${page}$`) };
}

const latin = (number: number): string => `(csiso)?latin${number}|l${number}`;

/** Every charset beyond the built-in ones that can be written. The judge tests hold each to libxml2 and the JDK. */
export const LEGACY_PROFILES: readonly LegacyProfile[] = [
  iso(2, latin(2)),
  iso(3, latin(3)),
  iso(4, latin(4)),
  iso(5, 'cyrillic'),
  iso(6, 'arabic'),
  iso(7, 'greek8?'),
  iso(8, 'hebrew'),
  iso(9, latin(5)),
  iso(10, latin(6)),
  iso(11),
  iso(13, latin(7)),
  iso(14, latin(8)),
  iso(15, latin(9)),
  iso(16, latin(10)),
  ...[874, 1250, 1251, 1252, 1253, 1254, 1256, 1257].map((page) => windows(page)),
  // In these two, glibc's iconv composes a letter with the mark that follows it.
  windows(1255, /[\u05b4\u05b7-\u05ba\u05bc\u05bf\u05c1\u05c2]/),
  windows(1258, /[\u0300-\u0323]/),
  ...[437, 775, 850, 852, 855, 857, 860, 861, 862, 863, 865, 866, 869].map(ibm),
  { name: 'KOI8-R', aliases: /^(cskoi8r|koi8)$/ },
  { name: 'KOI8-U' },
  { name: 'TIS-620' },
  { name: 'VISCII' },
  { name: 'hp-roman8', aliases: /^(roman8|r8)$/ },
  { name: 'PT154', aliases: /^(ptcp154|cp154)$/ },
  {
    name: 'macintosh',
    aliases: /^(x?mac(roman)?|csmacintosh)$/,
    disputed: /[\u2206\uf8ff]/,
    corrections: { 189: 0x3a9, 219: 0x20ac, 240: 0xf8ff },
  },
  {
    name: 'Shift_JIS',
    aliases: /^(x?sjis|mskanji|csshiftjis)$/,
    isStandard: (lead) => lead !== 0x80 && lead !== 0x87 && lead < 0xed,
    disputed: /[\\~\u2015]/,
    corrections: { 33120: 0x301c, 33121: 0x2016, 33148: 0x2212, 33169: 0xa2, 33170: 0xa3, 33226: 0xac },
  },
  { name: 'Windows-31J', aliases: /^((cp|ms|windows)932|cswindows31j)$/, isStandard: (lead) => lead !== 0x80 },
  {
    name: 'EUC-JP',
    aliases: /^(xeucjp|ujis|cseucpkdfmtjapanese)$/,
    isStandard: (lead) => lead !== 0xad && lead < 0xf5,
    disputed: /[\u2015\uff5e]/,
    corrections: { 41409: 0x301c, 41410: 0x2016, 41437: 0x2212, 41457: 0xa2, 41458: 0xa3, 41676: 0xac },
  },
  { name: 'EUC-KR', aliases: /^(cseuckr|korean|ksc5601(1987)?)$/, isStandard: isEUC },
  {
    name: 'GB2312',
    aliases: /^(csgb2312|euccn|gb231280|chinese)$/,
    isStandard: isEUC,
    disputed: /[\u0144\u0148\u0251\u0261\u2015\u2170-\u2179\ufe31-\ufe44\u01f9\u1e3f\ue000-\uf8ff]/,
    corrections: { 41380: 0x30fb, 41386: 0x2015 },
  },
  {
    name: 'GBK',
    aliases: /^(xgbk|(cp|ms|windows)936)$/,
    disputed: /[\u01f9\u1e3f\u20ac\u2295\u2e81-\u2ffb\u303e\u3400-\u4dbf\ue000-\uf8ff]/,
  },
  // The editions of 2000, 2005 and 2022 moved these between the private use area and their own code points.
  { name: 'GB18030', disputed: /[\u1e3f\u9fb4-\u9fbb\ue78d-\ue796\ue7c7\ue816-\ue864\ufe10-\ufe19]/ },
  {
    name: 'Big5',
    aliases: /^(csbig5|cnbig5|xxbig5)$/,
    isStandard: isBig5,
    disputed: /[\xaf\u02cd\u2027\u2215\u2295\u2299\u2574\ufe51\ufe68\uff0f\uff3c\uff5e\uffe0\uffe1\uffe3\uffe5]/,
  },
  {
    name: 'Big5-HKSCS',
    disputed:
      /[\u02cd\u20ac\u2400-\u2421\u2574\u4edd\u5605\u5ed0\u5ef4\u60a4\u65e0\u732a\u7676\u96b6\uff0f\uff3c\uffe3]/,
    corrections: {
      41285: 0x2022,
      41294: 0xff64,
      41410: 0x203e,
      41443: 0x223c,
      41458: 0x2641,
      41459: 0x2609,
      41537: 0xff0f,
      41538: 0xff3c,
      41540: 0xa5,
      41542: 0xa2,
      41543: 0xa3,
    },
  },
];

/** The profile that `label` names, if any. */
export function findProfile(label: string): LegacyProfile | undefined {
  const key = labelKey(label);
  return LEGACY_PROFILES.find(({ name, aliases }) => labelKey(name) === key || aliases?.test(key));
}
