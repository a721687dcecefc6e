import { expect, test } from 'vitest';
import { resultOf } from './support.js';
import { XSLT_CASES } from './xslt-cases.js';

test.each(XSLT_CASES)('%s gives %s', (select, expected, declarations = '', document = undefined) => {
  expect(resultOf(select, declarations, document)).toBe(expected);
});

test('under XPath 1.0, a key compares strings and format-number takes a node', () => {
  const key = '<xsl:key name="k" match="a" use="number(.)"/>';
  expect(resultOf("format-number(key('k', '1'), '0.0')", key, '<r><a>01</a></r>', '')).toBe('1.0');
});
