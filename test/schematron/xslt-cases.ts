const fn = (body, as = '', parameter = '') =>
  `<xsl:function name="u:f" ${as && `as="${as}"`}><xsl:param name="x" ${parameter && `as="${parameter}"`}/>${body}</xsl:function>`;
const KEYS = `<xsl:key name="k" match="a" use="tokenize(@k, ' ')"/><xsl:key name="k" match="@j"><xsl:value-of select="."/></xsl:key>`;
const KEYED = '<r><a k="x y">1</a><s j="x"><a k="y">2</a></s></r>';
const LINES = `<r>${[1, 2, 3, 4, 5, 6, 7, 8, 9, 9].map((id, at) => `<l id="${id}" of="${at * 2}"/>`).join('')}<l/></r>`;

/** An expression, its text or error code, declarations, and a document. Saxon is held to the same in the judges. */
export const XSLT_CASES = [
  [
    'u:f(1) instance of xs:boolean, u:f(1), u:f(2)',
    'true true false',
    fn('<xsl:value-of select="$x = 1"/>', 'xs:boolean'),
  ],
  ['boolean(u:f(2)), u:f(2) instance of text()', 'true true', fn('<xsl:value-of select="$x = 1"/>')],
  [
    'u:f(.)',
    '2',
    fn('<xsl:sequence select="$x mod 97"/>', 'xs:integer', 'xs:integer'),
    '<r>512108001245126199131476</r>',
  ],
  ['u:f(.)', 'FORG0001', fn('<xsl:sequence select="$x"/>', '', 'xs:integer'), '<r>x</r>'],
  ['string-length(u:f(()))', '0', fn('<xsl:value-of select="$x"/>', 'xs:string')],
  [
    'u:f(1), u:f(2), u:f(3)',
    'one two many',
    fn(
      '<xsl:choose><xsl:when test="$x = 1">one</xsl:when><xsl:when test="$x = 2"><xsl:text>two</xsl:text></xsl:when><xsl:otherwise>many</xsl:otherwise></xsl:choose>',
      'xs:string',
    ),
  ],
  [
    "u:f(('a', 'b'))",
    'a 1 2 b 2 2',
    fn(
      '<xsl:for-each select="$x"><xsl:variable name="p" select="position()"/><xsl:sequence select="current(), $p, last()"/></xsl:for-each>',
    ),
  ],
  [
    "u:f('no number')",
    'none',
    fn(
      `<xsl:variable name="n" select="xs:int($x)"/><xsl:if test="$x castable as xs:int"><xsl:sequence select="$n"/></xsl:if><xsl:sequence select="'none'"/>`,
    ),
  ],
  [
    'u:f(2)',
    '6 1',
    fn(
      '<xsl:variable name="x"><xsl:variable name="y" select="3"/><xsl:value-of select="$x * $y"/></xsl:variable><xsl:variable name="z" select="1"/><xsl:sequence select="number($x), $z"/>',
    ),
  ],
  [
    'u:f((1, 2))',
    '1-2|1 2',
    fn(
      '<xsl:variable name="t"><xsl:value-of select="$x" separator="-"/>|<xsl:sequence select="$x"/></xsl:variable><xsl:sequence select="string($t)"/>',
    ),
  ],
  ['u:f(1)', '1', fn('<xsl:message>seen</xsl:message><xsl:sequence select="$x"/>')],
  ['u:f(1)', 'XTMM9000', fn('<xsl:message terminate="yes">stop</xsl:message>')],
  [
    "string($t/c[@k = 'b']), count($t/*), $t/a/b/name()",
    '2 3 b',
    '<xsl:variable name="t" xmlns=""><c k="a">1</c><c k="b">2</c><xsl:sequence select="/r/a"/></xsl:variable>',
    '<r><a><b/></a></r>',
  ],
  [
    'sum($v)',
    '3',
    '<xsl:variable name="v" as="xs:integer+"><xsl:sequence select="1"/><xsl:text>2</xsl:text></xsl:variable>',
  ],
  ["key('k', ('y', 'x'))/string()", '1 x 2', KEYS, KEYED],
  ["key('k', 'y', s)/string()", '2', KEYS, KEYED],
  ['string(a[@k = current()/s/a/@k]), count(s/a[@k = current()/s/a/@k])', '1', '', KEYED],
  [
    'generate-id(a) = generate-id(s/../*[1]), generate-id(a) = generate-id(a/@k), generate-id() castable as xs:NCName',
    'true false true',
    '',
    KEYED,
  ],
  ["boolean(u:f(())), u:f(()) instance of text(), u:f(()) = ''", 'true true true', fn('<xsl:value-of select="$x"/>')],
  [
    'u:f(1)',
    '1 1',
    fn(
      `<xsl:variable name="t"><xsl:value-of select="''"/><xsl:sequence select="$x"/></xsl:variable><xsl:sequence select="count($t/node()), string($t)"/>`,
    ),
  ],
  // The variable's loop runs inside the other, and must leave that one's variable alone.
  [
    "u:f('4711')",
    '25',
    fn(
      '<xsl:variable name="digits" select="for $i in string-to-codepoints($x) return $i - 48"/><xsl:sequence select="sum(for $i in 1 to 4 return $digits[$i] * $i)"/>',
    ),
  ],
  [
    'u:f(60)',
    'FOAR0001',
    fn(
      '<xsl:variable name="rest" select="if ($x = 0) then 1 idiv $x else u:f($x - 1)"/><xsl:sequence select="$rest + 1"/>',
    ),
  ],
  // A valid IBAN, with its country at the end.
  [
    "xs:integer(string-join(for $c in string-to-codepoints(.) return $c - (if ($c gt 64) then 55 else 48), '')) mod 97",
    '1',
    '',
    '<r>WEST12345698765432GB82</r>',
  ],
  ["string-join((a, 2.50, true()), '|'), string-length(string-join((), '|'))", '1|2.5|true 0', '', KEYED],
  [String.raw`matches('a-_', '^[a-z0-9-_]+$'), matches('-', '[\w-.]'), matches('A', '[0-9-_]')`, 'true true false'],
  [
    'l/(some $o in ../l satisfies not($o is .) and $o/@id = @id)',
    'false false false false false false false false true true false',
    '',
    LINES,
  ],
  ['count(l[some $id in //@id satisfies $id eq @of])', '4', '', LINES],
  ['count(l[some $n in (1 to 20)[. mod 3 = 0] satisfies @of = $n])', '3', '', LINES],
  ['count(l[some $o in //l satisfies $o/@id = (@of, 7)][@id])', '10', '', LINES],
  ["format-number(., '0')", 'FORG0001', '', '<r>many</r>'],
  ...[
    ['2.675e0', '0.00', '2.68'],
    ['12', '#.##', '12.0'],
    ['12', '#.', '12'],
    ['1234567.891', '#,##0.00', '1,234,567.89'],
    ['2.345', '0.00', '2.34'],
    ['2.355', '0.00', '2.36'],
    ['0.5', '#.##', '.5'],
    ['0', '#', '0'],
    ['7', '000', '007'],
    ['-7e0', '0.0', '-7.0'],
    ['-7', '0;(0)', '(7)'],
    ['0.1234', '0.0%', '12.3%'],
    ['1234567', '##,##,##0', '12,34,567'],
    ['123456789012345678901234567890', '0', '123456789012345678901234567890'],
    ['1 div 0e0', '0 €', 'Infinity €'],
    ['()', '0', 'NaN'],
    ['1', '0.0.0', 'FODF1310'],
  ].map(([number, picture, text]) => [`format-number(${number}, '${picture}')`, text]),
];
