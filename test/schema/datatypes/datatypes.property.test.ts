import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from 'xspattern';
import { builtInType } from '../../../src/datatypes/built-in-types.js';
import { compareDates } from '../../../src/datatypes/dates.js';
import { ANONYMOUS, listType, restrictType } from '../../../src/datatypes/derive.js';
import { LongValue } from '../../../src/datatypes/long-value.js';
import { compareDecimals } from '../../../src/datatypes/numbers.js';
import { compilePattern } from '../../../src/datatypes/pattern/matcher.js';
import { propertyRuns } from '../../support/property.js';

const joined = (parts: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...parts), { maxLength }).map((chosen) => chosen.join(''));
const texts = fc.array(joined(['a', 'b', 'a', 'b', '1', ' ', '-', 'α', '😀'], 5), { minLength: 20, maxLength: 20 });

const { pattern: patterns } = fc.letrec<{ pattern: string; piece: string }>((tie) => ({
  pattern: fc
    .array(fc.array(tie('piece'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((branches) => branches.map((pieces) => pieces.join('')).join('|')),
  piece: fc
    .tuple(
      fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(...'a b . \\d \\W \\s \\i \\C [ab] [^a] [a-z-[b]] [-1] \\p{IsGreek} \\P{Ll} 😀'.split(' ')),
        tie('pattern').map((inner) => `(${inner})`),
      ),
      fc.constantFrom('', '', '?', '*', '+', '{2}', '{0,2}', '{1,3}', '{2,}', '{0}'),
    )
    .map((parts) => parts.join('')),
}));

test('patterns match what xspattern matches', () => {
  const property = fc.property(patterns, texts, (source, values) => {
    const [ours, theirs] = [compilePattern(source), compile(source)];
    expect(values.filter((value) => ours.matches(value))).toEqual(values.filter((value) => theirs(value)));
  });
  fc.assert(property, propertyRuns(300));
});

test('any text is a pattern that can be matched, or is refused by an XMLError', () => {
  const sources = joined([...'()[]{}|*+?^-\\.,ab19pPd😀', '\\p{', 'Is', 'L', '-[', '99999'], 12);
  const property = fc.property(sources, (source) => {
    let pattern;
    try {
      pattern = compilePattern(source);
    } catch (error) {
      return ['invalid-schema', 'limit-exceeded'].includes(error.code);
    }
    return pattern.matches('ab') === pattern.advance(pattern.advance(undefined, 'a'), 'b').isMatch;
  });
  fc.assert(property, propertyRuns(2000));
});

test('decimals are ordered as the same numbers are, scaled to bigints', () => {
  const scaled = fc.oneof(fc.bigInt(-2000n, 2000n), fc.bigInt(-(10n ** 30n), 10n ** 30n));
  const spell = (value: bigint, zeros: number) => {
    const digits = (value < 0n ? -value : value).toString().padStart(3 + zeros, '0');
    return `${value < 0n ? '-' : '+'}${digits.slice(0, -3)}.${digits.slice(-3)}${'0'.repeat(zeros)}`;
  };
  const property = fc.property(scaled, scaled, fc.nat(3), (a, b, zeros) => {
    expect(Math.sign(compareDecimals(spell(a, zeros), spell(b, 0))) + 0).toBe(Math.sign(Number(a - b)));
  });
  fc.assert(property, propertyRuns(500));
});

test('dates in any time zone are ordered as Date orders them', () => {
  const shape = { year: true, month: true, day: true, time: true };
  const dates = fc.date({ min: new Date('0002-01-01'), max: new Date('9998-01-01'), noInvalidDate: true });
  const property = fc.property(dates, fc.integer({ min: -1, max: 1 }), fc.nat(14), (date, step, hours) => {
    const local = new Date(date.getTime() + step + hours * 3_600_000).toISOString();
    const zoned = local.replace('Z', `+${String(hours).padStart(2, '0')}:00`);
    expect(compareDates(zoned, date.toISOString(), shape)).toBe(step);
  });
  fc.assert(property, propertyRuns(500));
});

test('a text gets the same verdict in pieces as whole', () => {
  const context = { uriOf: () => undefined };
  const restrict = (base, facets: object) =>
    restrictType(
      base,
      Object.entries(facets).map(([name, value]) => ({ name, value, fixed: false, context })) as never,
      ANONYMOUS,
    );
  const types = [
    restrict(builtInType('string'), { minLength: '4', maxLength: '9' }),
    restrict(builtInType('normalizedString'), { pattern: '[^ ]* [^=]*' }),
    restrict(builtInType('token'), { maxLength: '8', pattern: '[^ ]+( [^ ]+)?' }),
    restrict(builtInType('base64Binary'), { minLength: '2', maxLength: '6' }),
    restrict(builtInType('hexBinary'), { maxLength: '3' }),
    restrict(listType(builtInType('byte'), ANONYMOUS), { minLength: '2', maxLength: '3' }),
  ];
  const pieces = fc.array(joined(['1', '1', '00', 'AAAA', 'AA==', 'A', ' ', '\n'], 3), { minLength: 1, maxLength: 4 });
  const property = fc.property(pieces, (all) => {
    for (const type of types) {
      const last = all.slice(0, -1).reduce((value, piece) => value.append(piece), LongValue.start(type));
      expect(last.finish(all.at(-1)) === undefined).toBe(typeof type.check(all.join(''), context) === 'string');
    }
  });
  fc.assert(property, propertyRuns(1500));
});
