import { describe, expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { compileSchema } from 'xmlwright/schema';
import { compileSchematron } from 'xmlwright/schematron';
import { findings, problems, reporting, sch } from './support.js';

const PRICES = `<ns prefix="s" uri="urn:s"/><pattern id="prices"><title>Prices</title><rule context="s:line">
  <assert id="R1" flag="fatal" role="price" diagnostics="d" test="xs:decimal(.) le 100">The <name/> costs
    <emph><value-of select="."/></emph>.</assert>
  <report id="R2" flag="WARN" test="not(@sku)">No SKU.</report></rule></pattern>
  <diagnostics><diagnostic id="d" xml:lang="de">Zu <value-of select="'teuer'"/></diagnostic></diagnostics>`;
const rules = compileSchematron(sch(PRICES));
const order = (...prices) =>
  `<order xmlns="urn:s"><note/>${prices.map((price) => `\n <line>${price}</line>`).join('')}</order>`;

describe('a finding', () => {
  test.each([
    ['text', (text) => text],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['a tree', parseXML],
    ['an edited document', editXML],
    ['an element in an envelope', (text) => parseXML(`<e>${text}<line xmlns="urn:s">999</line></e>`).get('order')],
  ])('in %s says which rule, where and why', (_, open) => {
    expect(rules.validate(open(order(1, 101)))).toMatchObject([
      {
        code: 'not-valid',
        problem: 'The line costs 101',
        rule: 'R1',
        severity: 'error',
        flag: 'fatal',
        role: 'price',
        diagnostics: ['Zu teuer'],
        path: '/order/line[2]',
        line: 3,
        column: 2,
      },
    ]);
  });

  test.each([
    ['flag="Warning"', 'warning'],
    ['role="warn"', 'warning'],
    ['role="INFO"', 'info'],
    ['flag="information" role="error"', 'info'],
    ['flag="caution" role="warning"', 'error'],
    ['flag="" role="warning"', 'warning'],
    ['', 'error'],
  ])('with %s is of the severity %s', (attributes, severity) => {
    expect(
      findings(`<pattern><rule context="*"><assert ${attributes} test="a"/></rule></pattern>`, '<r/>'),
    ).toMatchObject([{ severity }]);
  });

  test('is about the subject, if there is one', () => {
    const content =
      '<pattern><rule context="r" subject="a"><assert test="z"/><assert test="z" subject="a/@k"/></rule></pattern>';
    expect(findings(content, '<r><a k="1"/></r>').map(({ path }) => path)).toEqual(['/r/a[1]', '/r/a[1]/@k']);
  });

  test('joins a sequence by blanks, but has only its first item under XPath 1.0', () => {
    const content = reporting('r', '<value-of select="a"/>, <name path="a/@k"/>');
    expect(problems(content, '<r><a k="">1</a><a>2</a></r>')).toEqual(['1 2, k']);
    expect(problems(content, '<r><a k="">1</a><a>2</a></r>', '')).toEqual(['1, k']);
  });
});

test('each severity has its own number', () => {
  const found = rules.validate(order(1, 1, 1, 101, 102, 103), { warnings: true, maxErrors: 2 });
  expect(found.map(({ rule }) => rule)).toEqual(['R2', 'R2', 'R1', 'R1']);
});

test('several rule sets give their findings in document order', () => {
  const both = compileSchematron([sch(reporting('b', 'first set')), sch(reporting('a|b', 'second set'), '')]);
  expect(both.validate('<r><a/><b/></r>').map(({ problem }) => problem)).toEqual([
    'second set',
    'first set',
    'second set',
  ]);
});

describe('nothing passes in silence', () => {
  test('not a document on which no rule fires', () => {
    expect(rules.validate('<order><line>999</line></order>')[0].message).toMatch(
      /No rule applies.*no namespace.*allowNoMatch/,
    );
    expect(rules.validate('<order/>', { allowNoMatch: true })).toEqual([]);
  });

  test('not an expression that fails, whatever its flag, and the other rules go on', () => {
    const content = `<pattern><rule context="a[xs:int(.)]"/><rule context="a"><assert flag="warning" test="xs:int(.)"/>
      <report test="true()"><value-of select="1 idiv 0"/></report><report test="true()">on</report></rule></pattern>`;
    expect(
      compileSchematron(sch(content))
        .validate('<a>x</a>')
        .map(({ xpathCode, severity }) => [xpathCode, severity]),
    ).toEqual([
      ['FORG0001', 'error'],
      ['FORG0001', 'error'],
      ['FOAR0001', 'error'],
      [undefined, 'error'],
    ]);
  });

  test('not a damaged document, or a wrong call', () => {
    expect(rules.validate('<order>\n<')).toMatchObject([{ code: 'not-well-formed', line: 2 }]);
    expect(rules.validate(order('101').slice(0, -8), { recover: true })).toMatchObject([{ rule: 'R1' }]);
    expect(() => rules.validate(order(1), { warning: true })).toThrow(/no option "warning"/);
    expect(() => rules.validate(5)).toThrow(expect.objectContaining({ code: 'invalid-value' }));
  });
});

test('SVRL has the rules that fired, each with its findings', () => {
  const report = parseXML(rules.toSVRL(order(101, 'x')));
  expect(report.namespaceURI).toBe('http://purl.oclc.org/dsdl/svrl');
  const location = (n) =>
    `/*[local-name()='order' and namespace-uri()='urn:s']/*[local-name()='line' and namespace-uri()='urn:s'][${n}]`;
  expect(report.elements.map(({ localName, attributes }) => [localName, attributes])).toMatchObject([
    ['ns-prefix-in-attribute-values', { prefix: 's', uri: 'urn:s' }],
    ['active-pattern', { id: 'prices', name: 'Prices' }],
    ['fired-rule', { context: 's:line' }],
    ['failed-assert', { id: 'R1', test: 'xs:decimal(.) le 100', flag: 'fatal', location: location(1) }],
    ['successful-report', { id: 'R2', location: location(1) }],
    ['fired-rule', {}],
    ['failed-assert', { id: 'R1', location: location(2) }],
    ['successful-report', { id: 'R2' }],
  ]);
  expect(report.get('*:failed-assert/*:text').text).toBe('The line costs 101.');
  expect(report.get('.//*:diagnostic-reference[@diagnostic="d"]/*:text[@xml:lang="de"]').text).toBe('Zu teuer');
});

test('a schema runs the rules, and an object gets its keys', () => {
  const schema =
    compileSchema(`<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:s" elementFormDefault="qualified">
    <element name="order"><complexType><sequence><element name="note" type="string"/>
    <element name="line" type="decimal" maxOccurs="unbounded"/></sequence></complexType></element></schema>`);
  const value = { order: { line: [101, 1, 102], note: '' } };
  expect(schema.check(value, { rules }).map(({ keys }) => keys)).toEqual([
    ['order', 'line', 0],
    ['order', 'line', 2],
  ]);
  expect(() => schema.stringify(value, { rules, indent: 2 })).toThrow(/The line costs 101.*R1/);
  expect(schema.validate(order('x'), { rules })).toMatchObject([{ constraint: 'type' }]);
  expect(() => schema.parse(order(1, 101), { rules })).toThrow(expect.objectContaining({ rule: 'R1', line: 3 }));
});
