import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { canonicalize } from 'xmlwright';

const REAL = '../shared/data/real';

describe.each(readdirSync(REAL).filter((name) => name.endsWith('.xml')))('%s', (name) => {
  const input = readFileSync(`${REAL}/${name}`);

  test.each(['c14n', 'c14n11', 'exc-c14n'] as const)('has the form of xmllint --%s, also by way of a tree', (kind) => {
    const flags = ['--nonet', '--nowarning', `--${kind}`, '-'];
    const expected = execFileSync('xmllint', flags, { input, maxBuffer: 1 << 28, stdio: 'pipe', encoding: 'utf8' });
    const method = `${kind}-with-comments` as const;
    expect(canonicalize(input, { method }) === expected).toBe(true);
    expect(expected.includes(canonicalize(input, { method, path: '/*' }))).toBe(true);
  });
});

test('an element has the form that the JDK signs, wherever it stands', () => {
  const algorithms = {
    c14n: 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315',
    'c14n-with-comments': 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments',
    c14n11: 'http://www.w3.org/2006/12/xml-c14n11',
    'c14n11-with-comments': 'http://www.w3.org/2006/12/xml-c14n11#WithComments',
    'exc-c14n': 'http://www.w3.org/2001/10/xml-exc-c14n#',
    'exc-c14n-with-comments': 'http://www.w3.org/2001/10/xml-exc-c14n#WithComments',
  };
  const roots = [
    'xmlns:p="urn:p"',
    'xmlns:p="urn:p" xml:base="http://h/i/j/"',
    'xmlns="urn:d" xmlns:p="urn:z" xmlns:u="urn:u" xml:lang="de" xml:base="a/"',
  ];
  const parents = ['', 'xml:base="../x/y"', 'xmlns="" xml:space="preserve"', 'xmlns:p="urn:a"'];
  const owns = ['', 'xmlns="urn:e" xml:lang="" xmlns:q="urn:m" q:y="&#9;" p:x="1"', 'xmlns="" xml:base="c"'];
  const content = 'a<?p d?>&#13;<!--c--><p:c xmlns:u="urn:u"><d xmlns=""/><![CDATA[>]]></p:c><e/>';
  const cases = Object.keys(algorithms).flatMap((method) =>
    roots.flatMap((root) =>
      // The JDK joins the bases of two ancestors in the wrong order, against Canonical XML 1.1 §2.4.
      parents
        .filter((parent) => !(parent.includes('xml:base') && root.includes('xml:base')))
        .flatMap((parent) =>
          owns.map((own) => ({ method, text: `<r ${root}><a ${parent}><b Id="b" ${own}>${content}</b></a></r>` })),
        ),
    ),
  );
  const input = cases.map(({ method, text }) => `${algorithms[method]} ${btoa(text)}\n`).join('');
  const lines = execFileSync('java', ['test/judges/Canonical.java'], { input, encoding: 'utf8' }).trim().split('\n');
  expect(cases.map(({ method, text }) => canonicalize(text, { method: method as never, path: 'b' }))).toEqual(
    lines.map((line) => atob(line)),
  );
}, 120_000);
