const fn = (body, as = '', parameter = '') =>
  `<xsl:function name="u:f" ${as && `as="${as}"`}><xsl:param name="x" ${parameter && `as="${parameter}"`}/>${body}</xsl:function>`;
const KEYS = `<xsl:key name="k" match="a" use="tokenize(@k, ' ')"/><xsl:key name="k" match="@j"><xsl:value-of select="."/></xsl:key>`;
const KEYED = '<r><a k="x y">1</a><s j="x"><a k="y">2</a></s></r>';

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
  ...[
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
