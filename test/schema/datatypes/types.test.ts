// The expected values are from XML Schema Part 2, whose sections the tests name.
import { describe, expect, test } from 'vitest';
import { problems, restriction, schemaOf } from '../validate/schemas.js';

const typed = (type: string, others = '') => schemaOf(`<xs:element name="a">${type}</xs:element>${others}`);
const accepted = (type: string, values: string[], others = '') => {
  const schema = typed(type, others);
  return values.filter((value) => schema.validate(`<a xmlns:p="urn:p">${value}</a>`).length === 0);
};
const sorts = (type: string, valid: string[], invalid: string[], others = '') =>
  expect(accepted(type, [...valid, ...invalid], others)).toEqual(valid);

test.each<[string, string[], string[]]>([
  ['string', ['', ' a\n'], []],
  ['boolean', ['true', 'false', '1', ' 0 '], ['TRUE', '', '01']],
  ['decimal', ['-1.23', '+100000.00', '.5', '5.', '0'], ['', '.', '+', '1e3', '1,5', '1 2', '١', '\u00a01']],
  ['float', ['-1E4', '12.78e-2', '-0', 'INF', '-INF', 'NaN', '.5e+1'], ['+INF', 'inf', '1e', '0x10', 'Infinity', '']],
  ['double', ['1e400', '1.'], ['e1', '-NaN']],
  [
    'duration',
    ['P1Y2M3DT10H30M', '-P120D', 'PT1.5S', 'PT.5S', 'P0Y'],
    ['P', 'PTS', 'PT1.S', 'PT', 'P1YT', 'P-1M', 'P1.5Y', 'P1M1Y', 'P1S'],
  ],
  [
    'dateTime',
    ['2026-01-31T14:30:00', '2026-01-31T24:00:00Z', '-0044-03-15T12:00:00.000001+14:00', '12026-01-01T00:00:00'],
    ['2026-01-31', '2026-01-31T14:30', '2026-01-31T24:00:01', '2026-01-31T14:30:60', '2026-01-31T14:30:00+14:01'],
  ],
  ['date', ['2024-02-29', '2000-02-29', '2026-12-31-05:00'], ['2026-02-29', '1900-02-29', '0000-01-01', '02026-01-01']],
  ['time', ['00:00:00', '13:20:00.5-05:00', '24:00:00'], ['1:20:00', '13:20:00.', '13:20:00z', '24:00:00.1']],
  ['gYearMonth', ['2026-01', '2026-01-05:00'], ['2026-13', '2026']],
  ['gYear', ['2026', '-0001Z', '2026-05:00'], ['26', '+2026']],
  ['gMonthDay', ['--02-29', '--12-31Z'], ['--02-30', '--04-31', '02-01']],
  ['gDay', ['---31', '---01+01:00'], ['---32', '---00', '--01']],
  ['gMonth', ['--12', '--01-05:00'], ['--13', '--01--']],
  ['hexBinary', ['', '0fB7'], ['0', '0g', '0f b7']],
  ['base64Binary', ['', 'QQ==', 'QUI=', 'QU JD\nQQ = ='], ['Q', 'QR==', 'QUJ=', 'QQ==QUJD', 'QU-_']],
  [
    'anyURI',
    ['', 'http://example.com/a b#c', '../é', 'urn:a:b', '%20', 'ftp://[::1]:21/?a[]'],
    ['%2', '/a[1]', 'http://[a', 'http://[::1]a', 'a#b#c', ':a', '1:a'],
  ],
  ['QName', ['a', ' p:a ', 'xml:lang'], ['q:a', 'p:', 'p:a:b', '1a']],
  ['language', ['en', 'pt-BR', 'x-klingon'], ['', 'en_US', 'en-', 'toolonglanguage', '1-a']],
  ['NMTOKEN', ['1:a.b', ' - '], ['', 'a b', 'a,b']],
  ['NMTOKENS', ['a b\n1'], ['', 'a ,']],
  ['Name', [':a', 'a:b:c', 'é'], ['1a', '-a', '']],
  ['NCName', ['_a.b'], ['a:b']],
  ['integer', ['-0', '+12678967543233123456789'], ['1.0', '1.', '']],
  ['nonPositiveInteger', ['0', '-1'], ['1']],
  ['negativeInteger', ['-1'], ['0', '-0']],
  ['long', ['9223372036854775807', '-9223372036854775808'], ['9223372036854775808', '-9223372036854775809']],
  ['int', ['2147483647', '-2147483648'], ['2147483648', '-2147483649']],
  ['short', ['32767', '-32768'], ['32768', '-32769']],
  ['byte', ['0127', '-128'], ['128', '-129']],
  ['nonNegativeInteger', ['0', '-0'], ['-1']],
  ['unsignedLong', ['18446744073709551615'], ['18446744073709551616', '-1']],
  ['unsignedInt', ['4294967295'], ['4294967296']],
  ['unsignedShort', ['65535'], ['65536']],
  ['unsignedByte', ['255'], ['256']],
  ['positiveInteger', ['1'], ['0']],
])('the values of %s (§3)', (type, valid, invalid) => sorts(restriction(type), valid, invalid));

test('a name may have millions of characters', () => {
  expect(typed(restriction('QName')).validate(`<a>${'ж'.repeat(12e6)}</a>`)).toEqual([]);
});

describe('facets (§4.3)', () => {
  test.each<[string, string, object, string[], string[]]>([
    ['a length counts characters', 'string', { length: 2 }, ['ab', '😀😀', ' a'], ['a', '😀', 'abc']],
    ['a token is measured without spare blanks', 'token', { maxLength: 3 }, ['  a   b '], ['a b c']],
    ['binary data is measured in bytes', 'base64Binary', { length: 2 }, ['QUI='], ['QQ==', 'QUJD']],
    ['so are hexadecimal digits', 'hexBinary', { minLength: 2 }, ['0000'], ['00']],
    ['a list is measured in items', 'NMTOKENS', { maxLength: 2 }, ['long longer'], ['a b c']],
    ['a length does not limit a QName', 'QName', { length: 1 }, ['p:long'], []],
    ['replace turns breaks to spaces', 'string', { whiteSpace: 'replace', pattern: 'a  b' }, ['a\t\nb'], ['a b']],
    ['spare zeros are no digits', 'decimal', { totalDigits: 3 }, ['001.2300', '0.001', '-999'], ['1000', '0.0001']],
    ['digits after the point', 'decimal', { fractionDigits: 2 }, ['1.230', '100'], ['1.234']],
    [
      'decimals are exact',
      'decimal',
      { minExclusive: '0.1', maxInclusive: '9007199254740992' },
      ['0.10000000000000000000000001', '9007199254740992.0'],
      ['0.1', '0.09999999999999999999999', '9007199254740992.0000000001', '9007199254740993'],
    ],
    ['negative decimals too', 'decimal', { maxExclusive: '-10' }, ['-10.00000000000000000001'], ['-10', '-9.9']],
    ['a float is rounded to 32 bits', 'float', { maxInclusive: 16777216 }, ['16777217'], ['16777218', 'INF', 'NaN']],
    ['an enumeration holds values', 'decimal', { enumeration: ['1.0', '-0'] }, ['+01', '0.00'], ['1.1']],
    ['NaN equals itself', 'double', { enumeration: ['NaN', '100'] }, ['NaN', '1e2'], ['INF']],
    ['patterns of one step are alternatives', 'string', { pattern: ['a', 'b'] }, ['a', 'b'], ['ab']],
    ['a pattern sees the text', 'int', { pattern: '\\d{2}' }, ['01', ' 12 '], ['1', '+12']],
    [
      'equal instants in two zones',
      'dateTime',
      { enumeration: '2026-01-01T00:00:00Z' },
      ['2025-12-31T19:00:00.0-05:00', '2025-12-31T24:00:00Z'],
      ['2026-01-01T00:00:00'],
    ],
    [
      'a time without a zone is ordered only 14 hours away (§3.2.7.4)',
      'dateTime',
      { maxInclusive: '2000-01-16T12:00:00Z' },
      ['2000-01-15T12:00:00', '2000-01-15T21:59:59.9'],
      ['2000-01-15T22:00:00', '2000-01-16T00:00:00', '2000-01-16T12:00:00'],
    ],
    [
      'the year before 1 is -1',
      'dateTime',
      { enumeration: '0001-01-01T00:00:00+01:00' },
      ['-0001-12-31T23:00:00Z'],
      [],
    ],
    ['years of any length', 'gYear', { minExclusive: '9007199254740992' }, ['9007199254740993'], ['9007199254740992']],
    ['a month is 28 to 31 days (§3.2.6.2)', 'duration', { maxInclusive: 'P1M' }, ['P27D', '-P1Y'], ['P28D', 'P31D']],
    ['a year is 365 or 366 days', 'duration', { minInclusive: 'P1Y' }, ['P367D', 'P12M'], ['P366D', 'P365D']],
    ['equal durations', 'duration', { enumeration: 'P1DT0.5S' }, ['PT24H0.50S', 'PT86400.5S'], ['P1D', '-P1DT0.5S']],
  ])('%s', (_, base, facets, valid, invalid) => sorts(restriction(base, { ...facets }), valid, invalid));

  test('the patterns of two steps must both match', () => {
    sorts(restriction('B', { pattern: '.b' }), ['ab'], ['ac', 'cb'], restriction('string', { pattern: 'a.' }, 'B'));
  });

  test('a QName is compared by its namespace', () => {
    const type = restriction('QName', { enumeration: 'q:a' }).replace('<xs:enumeration', '$& xmlns:q="urn:p"');
    sorts(type, ['p:a'], ['a', 'q:a']);
  });
});

describe('lists and unions (§2.5.1)', () => {
  const union = (members: string, name = 'U') =>
    `<xs:simpleType name="${name}"><xs:union memberTypes="${members}"/></xs:simpleType>`;
  const list = (item: string) => `<xs:simpleType name="L"><xs:list itemType="${item}"/></xs:simpleType>`;

  test('each item is checked', () => {
    sorts(restriction('L'), ['', ' 1\ntrue 2 '], ['1 x'], list('U') + union('xs:int xs:boolean'));
  });
  test('lists are equal item by item', () => {
    sorts(restriction('L', { enumeration: '1 2' }), ['01  +2'], ['2 1', '1', '1 2 3'], list('xs:int'));
  });
  test('the first member that takes a text gives its value', () => {
    sorts(restriction('U', { enumeration: '1' }), ['01'], ['true'], union('xs:int xs:boolean'));
    sorts(restriction('U', { enumeration: '1' }), ['true'], ['01'], union('xs:boolean xs:int'));
  });
  test('unions that double at each level are refused', () => {
    const levels = Array.from({ length: 40 }, (_, level) => union(`U${level} U${level}`, `U${level + 1}`));
    expect(() => schemaOf(union('xs:int', 'U0') + levels.join(''))).toThrow(
      expect.objectContaining({ code: 'limit-exceeded' }),
    );
  });
});

test.each<[string, object, string, string]>([
  ['date', {}, '2026-02-30', 'is not a date, such as 2026-01-31'],
  ['string', { maxLength: 2 }, 'abc', 'has 3 characters, but must have at most 2'],
  ['decimal', { fractionDigits: 2 }, '1.234', 'has 3 digits after the point, but must have at most 2'],
  ['byte', {}, '128', 'must be at most 127'],
  ['duration', { maxExclusive: 'P1M' }, 'P30D', 'cannot be compared with P1M, and must be less than that'],
  ['string', { pattern: '[A-Z]{3}' }, 'eur', 'does not match the pattern [A-Z]{3}'],
  ['string', { enumeration: ['a', 'b'] }, 'c', 'is not "a" or "b"'],
  [
    'int',
    { enumeration: [...Array(20).keys()] },
    '20',
    'is not "0", "1", "2", "3", "4", "5", "6", "7" or one of 12 more',
  ],
])('a wrong %s with %j is told in words', (base, facets, value, reason) => {
  expect(problems(typed(restriction(base, { ...facets })), `<a>${value}</a>`)).toEqual([
    `The value "${value}" of a ${reason}`,
  ]);
});

test('a schema may have many patterns with large counts', () => {
  const types = Array.from({ length: 100 }, (_, index) => restriction('string', { pattern: 'a{200000}' }, `T${index}`));
  expect(() => schemaOf(types.join(''))).not.toThrow();
});

describe('a restriction is wrong', () => {
  test.each<[string, string, object, object?]>([
    ['does not apply', 'int', { length: 1 }],
    ['does not apply', 'string', { maxInclusive: 'z' }],
    ['does not apply', 'boolean', { enumeration: 'true' }],
    ['does not apply', 'float', { totalDigits: 1 }],
    ['given twice', 'string', { length: [1, 1] }],
    ['cannot be "-1"', 'string', { minLength: -1 }],
    ['cannot be "0"', 'decimal', { totalDigits: 0 }],
    ['cannot be "trim"', 'string', { whiteSpace: 'trim' }],
    ['not as strict', 'token', { whiteSpace: 'replace' }],
    ['fixes it', 'int', { whiteSpace: 'replace' }],
    ['not a whole number', 'int', { enumeration: 'x' }],
    ['must be at most 127', 'byte', { maxInclusive: 128 }],
    ['both length and maxLength', 'string', { length: 1, maxLength: 1 }],
    ['both minInclusive and minExclusive', 'int', { minInclusive: 1, minExclusive: 0 }],
    ['not at most the maxLength', 'string', { minLength: 2, maxLength: 1 }],
    ['not less than the maxExclusive', 'int', { minInclusive: 1, maxExclusive: 1 }],
    ['not at most the totalDigits', 'decimal', { fractionDigits: 2 }, { totalDigits: 1 }],
    ['only take values away', 'string', { maxLength: 3 }, { maxLength: 2 }],
    ['not equal to', 'string', { length: 1 }, { length: 2 }],
    ['must be less than 5', 'int', { maxInclusive: 5 }, { maxExclusive: 5 }],
  ])('%s: %s with %j', (words, base, facets, inherited = {}) => {
    const types = `${restriction(base, { ...inherited }, 'B')}\n${restriction('B', { ...facets }, 'T')}`;
    expect(() => schemaOf(types)).toThrow(
      expect.objectContaining({ code: 'invalid-schema', line: 2, message: expect.stringContaining(words) }),
    );
  });

  test('but not where it repeats an exclusive bound', () => {
    sorts(restriction('B', { maxExclusive: 5 }), ['4'], ['5'], restriction('int', { maxExclusive: 5 }, 'B'));
  });
});
