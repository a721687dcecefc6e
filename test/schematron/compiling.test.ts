import { describe, expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { compileSchematron } from 'xmlwright/schematron';
import { findings, problems, reporting, resultOf, SCH, sch } from './support.js';

const rule = (content, context = '*') => `<pattern><rule context="${context}">${content}</rule></pattern>`;
const said = (rules, document = '<r/>') => rules.validate(document).map(({ problem }) => problem);

describe('a context', () => {
  const DOCUMENT = '<!--c--><r><a k="1">t<b/><b k="2"/></a><c><a><b/></a><?p d?></c></r>';
  test.each([
    ['/', '/'],
    ['/r/a | c', '/r/a[1] /r/c[1]'],
    ['r//a/b[2]', '/r/a[1]/b[2]'],
    ['b[last()]', '/r/a[1]/b[2] /r/c[1]/a[1]/b[1]'],
    ['b[@k][1]', '/r/a[1]/b[2]'],
    ['(r/a | c)[*]/*[not(@k)]', '/r/a[1]/b[1] /r/c[1]/a[1]'],
    ['(//b)[3]', '/r/c[1]/a[1]/b[1]'],
    ['c/descendant::*[2]', '/r/c[1]/a[1]/b[1]'],
    ['@k', '/r/a[1]/@k /r/a[1]/b[2]/@k'],
    ['a//@*', '/r/a[1]/@k /r/a[1]/b[2]/@k'],
    [
      'text() | comment() | processing-instruction()',
      "/comment()[1] /r/a[1]/text()[1] /r/c[1]/processing-instruction('p')[1]",
    ],
    ['/node()', '/comment()[1] /r'],
    ['b except c//b', '/r/a[1]/b[1] /r/a[1]/b[2]'],
    ['b[@k]/..', '/r/a[1]'],
    ['a[@k = current()/@k - 1]/b', '/r/a[1]/b[2]'],
    ['c/a[xs:int(concat(1, .))]', '/r/c[1]/a[1]'],
    ["key('k', '2')", '/r/a[1]/b[2]'],
  ])('%s matches %s', (context, paths) => {
    const found = findings(`<xsl:key name="k" match="*" use="@k"/>${reporting(context)}`, DOCUMENT);
    expect(found.map(({ path, xpathCode }) => xpathCode ?? path).join(' ')).toBe(paths);
  });

  test('takes a node from the later rules of its pattern, and not from other patterns', () => {
    const content = `<pattern><rule context="a[@k]"><report test="1">1</report></rule><rule context="*"><report test="1">2</report></rule>
      <rule context="a"><report test="1">3</report></rule></pattern>${reporting('a', '4')}`;
    expect(problems(content, '<a k=""><a/></a>')).toEqual(['1', '4', '2', '4']);
  });

  test('matches at any depth', () => {
    expect(problems(reporting('a//a//b', 'deep'), `${'<a>'.repeat(9000)}<b/>${'</a>'.repeat(9000)}`)).toEqual(['deep']);
  });
});

describe('a variable', () => {
  test('is the innermost of its name, and a pattern sees those of the others', () => {
    const content = `<let name="a" value="$late"/><let name="late" value="name(*)"/><let name="b" value="'schema'"/>
      <pattern><let name="b" value="'other'"/><let name="c" value="'other'"/></pattern>
      <pattern><let name="d" value="'pattern'"/><rule context="x"><let name="d" value="concat($d, name())"/>
      <report test="1"><value-of select="$a, $b, $c, $d"/></report></rule></pattern>`;
    expect(problems(content, '<r><x/></r>')).toEqual(['r schema other patternx']);
  });

  test('is evaluated only if it is used, on the node of its rule', () => {
    const content = rule(
      '<let name="n" value="xs:int(current())"/><report test=". castable as xs:int and ../*[. = $n + 1]"><value-of select="$n"/></report>',
      'a',
    );
    expect(problems(`<let name="bad" value="1 idiv 0"/>${content}`, '<r><a>1</a><a>2</a></r>')).toEqual(['1']);
    expect(problems(content, '<r><a>x</a></r>')).toEqual([]);
    expect(resultOf('$a', '<let name="a" value="$b"/><let name="b" value="$a"/>')).toBe('XTDE0640');
  });

  test('with a type reads a string parameter as that type, or refuses it at once', () => {
    const source = sch(
      `<xsl:param name="p" as="xs:decimal" select="0"/>${reporting('*', '<value-of select="$p + 0.2"/>')}`,
    );
    expect(said(compileSchematron(source, { parameters: { p: '0.1' } }))).toEqual(['0.3']);
    expect(() => compileSchematron(source, { parameters: { p: 'much' } })).toThrow(
      expect.objectContaining({ code: 'invalid-option', message: expect.stringMatching(/parameter p.*"much"/) }),
    );
  });

  test('gives way to a parameter, which is data', () => {
    const source = sch(`<let name="most" value="1"/>${reporting('*', '<value-of select="$most"/>')}`);
    expect(said(compileSchematron(source, { parameters: { most: '1 + 1' } }))).toEqual(['1 + 1']);
    expect(said(compileSchematron(source, { parameters: { most: [2, true] } }))).toEqual(['2 true']);
    expect(() => compileSchematron(source, { parameters: { least: 1 } })).toThrow(/"least".*most/);
    expect(() => compileSchematron(source, { parameters: { most: {} } })).toThrow(
      expect.objectContaining({ code: 'invalid-option' }),
    );
  });
});

test('a phase chooses patterns, and has variables', () => {
  const patterns = ['a', 'b'].map((id) =>
    reporting('*', `${id}<value-of select="$v"/>`).replace('<pattern', `<pattern id="${id}"`),
  );
  const source = sch(
    `<let name="v" value="0"/><phase id="one"><active pattern="a"/></phase>
    <phase id="two"><let name="v" value="2"/><active pattern="b"/></phase>${patterns.join('')}`,
    'defaultPhase="one"',
  );
  const inPhase = (phase, sources = source) => said(compileSchematron(sources, { phase }));
  expect([undefined, '#DEFAULT', 'two', '#ALL'].map((phase) => inPhase(phase))).toEqual([
    ['a0'],
    ['a0'],
    ['b2'],
    ['a0', 'b0'],
  ]);
  expect(inPhase('two', [source, sch(reporting('*', 'c'))])).toEqual(['b2', 'c']);
  expect(() => inPhase('three')).toThrow(/"three".*one, two/);
});

test('abstract patterns and rules are expanded', () => {
  const content = `<pattern abstract="true" id="p"><rule context="$e"><let name="each" value="'!'"/><extends rule="base"/>
    <assert test="$e-test"><value-of select="$e-test, $each"/></assert></rule></pattern>
    <pattern is-a="p"><param name="e " value="a"/><param name="e-test" value="@k = '$&amp;'"/></pattern>
    <pattern is-a="p"><param name="e" value="b"/><param name="e-test" value="false()"/></pattern>
    <pattern><rule abstract="true" id="base"><report test="@k"><name/><value-of select="$each"/></report></rule></pattern>`;
  expect(problems(content, '<r><a k="$&amp;"/><b/></r>')).toEqual(['a!', 'false !']);
});

test('includes and documents start from the file that names them', () => {
  const files = {
    'rules/in/p.sch': `<pattern xmlns="${SCH}"><rule context="*"><extends href="../all.sch#r"/>
      <report test="1"><value-of select="document('codes.xml'), doc(concat(name(), '.xml')), doc-available('none.xml')"/></report></rule></pattern>`,
    'rules/all.sch': sch('<pattern><rule id="r" abstract="true"><report test="1">extended</report></rule></pattern>'),
    'rules/in/codes.xml': '<c>named</c>',
    'rules/in/r.xml': parseXML('<c>computed</c>'),
  };
  const main = { location: 'rules/main.sch', content: sch('<include href="in/p.sch"/>') };
  const rules = compileSchematron(main, { resolve: (location) => files[location] });
  expect(said(rules)).toEqual(['extended', 'named computed false']);
  expect(rules.validate('<other/>')[1].xpathCode).toBe('FODC0002');
  const part = { location: 'rules/in/p.sch', content: reporting('*', 'given').replace('>', ` xmlns="${SCH}">`) };
  expect(said(compileSchematron([part, main]))).toEqual(['given']);
});

test('a function and a key count everywhere, also if they stand in a pattern', () => {
  const declarations = `<pattern><xsl:key name="k" match="a" use="@k"/>
    <xsl:function name="u:f"><xsl:sequence select="'found'"/></xsl:function></pattern>`;
  expect(resultOf("u:f(), key('k', 'x')", declarations, '<r><a k="x">it</a></r>')).toBe('found it');
});

test('the prefixes of a stylesheet are bound', () => {
  const source = `<schema xmlns="${SCH}" queryBinding="xslt2">${rule('<assert test="@xsl:type or xsd:int(.) = 2">neither</assert>')}</schema>`;
  expect(said(compileSchematron(source), '<r>1</r>')).toEqual(['neither']);
});

test('Schematron 1.5 runs, with its keys', () => {
  const source = `<schema xmlns="http://www.ascc.net/xml/schematron"><pattern name="n"><rule context="a"><key name="ids" path="@id"/>
    <assert test="count(key('ids', @id)) = 1">twice</assert></rule></pattern></schema>`;
  expect(said(compileSchematron(source), '<r><a id="1"/><a id="2"/><a id="1"/></r>')).toEqual(['twice', 'twice']);
});

test.each([
  [rule('<assert test="u:missing(.)"/>'), /u:missing/],
  [rule('<assert id="R9" test="a ="/>'), /test of assert "R9"/],
  [rule('<assert test="$missing"/>'), /missing/],
  [rule('<assert/>'), /needs the attribute test/],
  [rule('<assert test="1" diagnostics="d"/>'), /no diagnostic/],
  [rule('<assert test="1"><xsl:copy-of select="."/></assert>'), /xsl:copy-of/],
  [rule(`<assert test="key('k', 1)"/>`), /no key "k"/],
  [rule('<asert test="1"/>'), /asert is not supported in rule/],
  [rule('<assert xmlns="" test="1"/>'), /not in the namespace/],
  [rule('<let name="a" value="1"/><let name="a" value="2"/>'), /twice/],
  [rule('<extends rule="none"/>'), /no abstract rule/],
  [rule('', 'q:a'), /"q".*Bind it by an ns element/],
  [rule('', '1 + 1'), /no pattern/],
  [rule('', 'a | a/namespace::*'), /no pattern/],
  [
    '<pattern><rule abstract="true" id="a"><extends rule="a"/></rule><rule context="*"><extends rule="a"/></rule></pattern>',
    /extends itself/,
  ],
  ['<pattern documents="@href"/>', /documents/],
  ['<pattern is-a="none"/>', /no abstract pattern/],
  ['<rule context="*"/>', /rule is not supported in schema/],
  ['<include href="none.sch"/>', /none\.sch/],
  ['<include href="a.sch"/>', /includes itself/],
  ['<include xmlns="http://www.w3.org/2001/XInclude" href="b.sch"/>', /xi:include/],
  ['<xsl:import href="b.xsl"/>', /xsl:import/],
  ['<xsl:function name="u:f"><xsl:for-each select="1"><xsl:sort/></xsl:for-each></xsl:function>', /xsl:sort/],
  ['<xsl:variable name="v"><a k="{1}"/></xsl:variable>', /attribute value template/],
  ['<pattern></patern>', /patern/],
])('%s is refused by name, with its place', (content, message) => {
  expect(() => compileSchematron({ location: 'a.sch', content: sch(`\n${content}`) })).toThrow(
    expect.objectContaining({
      code: 'invalid-schema',
      source: 'a.sch',
      line: 2,
      message: expect.stringMatching(message),
    }),
  );
});

test('an exact decimal under XPath 1.0 is refused with the cure for a rule file', () => {
  expect(() => compileSchematron(sch(rule('<assert test="xs:decimal(.)"/>'), ''))).toThrow(/set queryBinding to xslt2/);
});

test('what is no rule set is refused', () => {
  expect(() => compileSchematron('<schema/>')).toThrow(/must be Schematron's schema/);
  expect(() => compileSchematron(sch('', 'queryBinding="xquery"'))).toThrow(/"xquery"/);
  expect(() => compileSchematron('rules.sch')).toThrow(/loadSchematron/);
});

describe('a limit stops', () => {
  const limit = expect.objectContaining({ code: 'limit-exceeded' });
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

  test('includes that double, or never end', () => {
    const doubling = (location) => sch(location.length > 30 ? '' : `<include href="${location}a"/>`.repeat(2));
    expect(() => compileSchematron(doubling('a'), { resolve: doubling })).toThrow(limit);
    expect(() =>
      compileSchematron(sch('<include href="a/a"/>'), { resolve: () => sch('<include href="a/a"/>') }),
    ).toThrow(limit);
  });

  test('abstract rules that double', () => {
    const doubling = times(
      40,
      (i) => `<rule abstract="true" id="r${i + 1}">${`<extends rule="r${i}"/>`.repeat(2)}</rule>`,
    );
    const content = `<pattern><rule abstract="true" id="r0"/>${doubling}<rule context="*"><extends rule="r40"/></rule></pattern>`;
    expect(() => compileSchematron(sch(content))).toThrow(limit);
  });

  test.each([' except ', '/'])('a context of thousands of parts, joined by "%s"', (operator) => {
    expect(() => compileSchematron(sch(rule('', Array(9000).fill('a').join(operator))))).toThrow(limit);
  });

  test('a parameter that is put in too often', () => {
    const content = `<pattern abstract="true" id="p"><rule context="${'$a'.repeat(1e4)}"/></pattern>
      <pattern is-a="p"><param name="a" value="${'a'.repeat(1e5)}"/></pattern>`;
    expect(() => compileSchematron(sch(content))).toThrow(limit);
  });

  test('a function that never ends, but not one that does', () => {
    const sum =
      '<xsl:function name="u:sum"><xsl:param name="n"/><xsl:sequence select="if ($n = 0) then 0 else $n + u:sum($n - 1)"/></xsl:function>';
    expect(resultOf('u:sum(300)', sum)).toBe('45150');
    expect(findings(sum + rule('<assert test="u:sum(-1)"/>'), '<r/>')).toEqual([limit]);
  });
});

test('what many rules ask of a wide document is as right as in a small one', () => {
  const lines = '<p:a k="1"/><a/><b p:k="2" k="3"><a/></b>'.repeat(100);
  const asks = 'count(a), count(p:a), count(//@k), count(//@*:k), count(//(a|b)), count(a[2]/preceding-sibling::*), ';
  const found = resultOf(`${asks.repeat(4)}()`, '<ns prefix="p" uri="urn:p"/>', `<r xmlns:p="urn:p">${lines}</r>`);
  expect(found).toBe('100 100 200 300 300 4 '.repeat(4).trim());
});
