import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseXML, XMLError } from 'xmlwright';
import { compileSchematron } from 'xmlwright/schematron';
import { compileXPath } from 'xmlwright/xpath';
import { propertyRuns } from '../support/property.js';
import { findings, reporting, sch } from './support.js';

const { element: documents } = fc.letrec((tie) => ({
  element: fc
    .tuple(fc.constantFrom('a', 'b'), fc.constantFrom('', ' k="1"', ' k="2"'), fc.array(tie('node'), { maxLength: 4 }))
    .map(([name, attribute, content]) => `<${name}${attribute}>${content.join('')}</${name}>`),
  node: fc.oneof({ maxDepth: 4 }, fc.constantFrom('1', '<!--c-->'), tie('element'), tie('element')),
}));

const predicates = fc.array(fc.constantFrom('[1]', '[last()]', '[@k]', '[@k = 1]', '[b]', '[position() > 1]'), {
  maxLength: 2,
});
const { pattern: patterns } = fc.letrec((tie) => ({
  step: fc
    .tuple(
      fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom('a', 'b', '*', 'node()', 'text()', '@k', 'descendant::a'),
        fc.constantFrom('a', 'b', '*'),
        tie('pattern').map((inner) => `(${inner})`),
      ),
      predicates,
    )
    .map(([test, list]) => test + list.join('')),
  path: fc
    .tuple(
      fc.constantFrom('', '', '/', '//'),
      tie('step'),
      fc.array(fc.tuple(fc.constantFrom('/', '//'), tie('step')), { maxLength: 2 }),
    )
    .map((parts) => parts.flat(2).join('')),
  pattern: fc.array(tie('path'), { minLength: 1, maxLength: 2 }).map((paths) => paths.join(' | ')),
}));

test('a context matches the nodes that //(context) selects, as XSLT defines it', () =>
  fc.assert(
    fc.property(patterns, documents, (pattern, document) => {
      const place = "concat(count(ancestor::node()), '-', count(preceding::node()), name())";
      const found = findings(reporting(pattern, `<value-of select="${place}"/>`), document);
      const selected = compileXPath(`//(${pattern})/${place}`, { version: '2.0' }).strings(document);
      expect(found.map(({ problem }) => problem)).toEqual(selected);
    }),
    propertyRuns(400),
  ));

const WHOLE = sch(`<ns prefix="p" uri="urn:p"/><let name="g" value="//a"/><xsl:key name="k" match="a" use="@k"/>
  <xsl:function name="u:f" as="xs:string"><xsl:param name="x" as="item()?"/><xsl:variable name="v"><c k="1">t</c></xsl:variable>
    <xsl:choose><xsl:when test="$x"><xsl:for-each select="$v"><xsl:value-of select="."/></xsl:for-each></xsl:when>
    <xsl:otherwise><xsl:text>n</xsl:text></xsl:otherwise></xsl:choose></xsl:function>
  <phase id="h"><active pattern="i"/></phase>
  <pattern abstract="true" id="t"><rule context="$c"><extends rule="e"/></rule></pattern>
  <pattern id="i" is-a="t"><param name="c" value="a"/></pattern>
  <pattern><rule abstract="true" id="e"><let name="l" value="key('k', @k)"/>
    <assert test="$l and $g" diagnostics="d" subject="@k"><name path=".."/><value-of select="u:f(@k)"/></assert></rule></pattern>
  <diagnostics><diagnostic id="d"><value-of select="format-number(1, '0')"/></diagnostic></diagnostics>`);

const VALUES = [
  '',
  '1',
  '.',
  '/',
  '$g',
  '$l',
  '$x',
  'a',
  'e',
  't',
  'u:f(.)',
  'current()',
  '()',
  '#e',
  '#t',
  'true',
  'xs:int',
  "document('')",
  '//*',
];
const DAMAGES = [
  (element, other) => element.children.push(parseXML(other.toString())),
  (element, _, pick) => element.children.splice(pick % (element.children.length + 1), 1),
  (element, _, pick) => delete element.attributes[Object.keys(element.attributes)[pick % 3]],
  (element, _, pick, value) =>
    Object.assign(element.attributes, { [Object.keys(element.attributes)[pick % 3] ?? 'href']: value }),
  (element, other) => Object.assign(element.attributes, other.attributes),
];

test('damaged rules are refused with an XMLError, or give a list of them', () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...DAMAGES), fc.nat(), fc.nat(), fc.nat(), fc.constantFrom(...VALUES)), {
        maxLength: 3,
      }),
      documents,
      (damages, document) => {
        const root = parseXML(WHOLE);
        const elements = root.findAll('//*');
        for (const [damage, first, second, pick, value] of damages) {
          damage(elements[first % elements.length], elements[second % elements.length], pick, value);
        }
        let rules;
        try {
          rules = compileSchematron(root.toString());
        } catch (error) {
          expect([damages.length > 0, error]).toEqual([
            true,
            expect.objectContaining({ code: 'invalid-schema', line: expect.any(Number) }),
          ]);
          return;
        }
        for (const fault of rules.validate(document)) expect(fault).toBeInstanceOf(XMLError);
        expect(parseXML(rules.toSVRL(document)).localName).toBe('schematron-output');
      },
    ),
    propertyRuns(300),
  ));
