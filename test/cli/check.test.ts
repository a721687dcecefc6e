import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { xsd } from '../schema/compile/support.js';

const MAIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const FILES = {
  'main.xsd': xsd(`<import namespace="urn:o" schemaLocation="https://example.com/o?v=1"/><element name="other"/>
    <element name="r"><complexType><sequence>
      <element name="n" xmlns:o="urn:o" type="o:N" maxOccurs="unbounded"/>
    </sequence></complexType></element>`),
  'o.xsd': xsd('<simpleType name="N"><restriction base="int"/></simpleType>', 'targetNamespace="urn:o"'),
  'good.xml': '<t:r xmlns:t="urn:t"><n>1</n></t:r>',
  'bad.xml': '<t:r xmlns:t="urn:t">\n<n>x</n>\n<n>y</n></t:r>',
};
const SCHEMAS = '--schema main.xsd --schema o.xsd';

function check(line: string, input = '') {
  const words = [MAIN, 'check', ...line.split(' ').filter(Boolean)];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, {
    input,
    cwd: folderWith(FILES),
    encoding: 'utf8',
  });
  return { status, stdout, lines: stderr.split('\n').filter(Boolean) };
}

test.each([
  SCHEMAS,
  '--schema main.xsd --location https://example.com/o?v=1=o.xsd',
  '--schema main.xsd --location urn:o=o.xsd',
])('a valid file prints nothing, with %s', (flags) =>
  expect(check(`${flags} good.xml`)).toEqual({ status: 0, stdout: '', lines: [] }),
);

test('each fault of each file has its place and its path', () => {
  const lines = [/^bad\.xml:2:\d+: \/t:r\/n: .*"x"/, /^bad\.xml:3:\d+: \/t:r\/n: .*"y"/, /^<stdin>:1:\d+: /];
  expect(check(`${SCHEMAS} bad.xml good.xml -`, '<t:r')).toMatchObject({
    status: 1,
    lines: lines.map((line) => expect.stringMatching(line)),
  });
});

test('a long list of faults says that it was cut', () => {
  const { lines } = check(SCHEMAS, `<t:r xmlns:t="urn:t">${'<n/>'.repeat(500)}</t:r>`);
  expect(lines.slice(100)).toEqual(['<stdin>: There are more faults than these 100.']);
});

test.each([
  ['', 0],
  ['--root r', 1],
  ['--root r --root {urn:t}other', 0],
])('the roots "%s"', (flags, status) => {
  expect(check(`${SCHEMAS} ${flags}`, '<other xmlns="urn:t"/>').status).toBe(status);
});

test.each([
  ['--schema main.xsd', 1, /^main\.xsd:4:7: .*https:\/\/example\.com\/o\?v=1 was not found.*--location/],
  ['--schema gone.xsd', 1, /gone\.xsd: no such file/],
  [`${SCHEMAS} --root nothing`, 1, /no element "nothing"/],
  ['--root r', 2, /--root needs --schema/],
  ['--schema main.xsd --location o.xsd', 2, /--location takes URL=FILE/],
])('%s is refused', (flags, status, message) => {
  const result = check(`${flags} good.xml`);
  expect([result.status, result.lines[0]]).toEqual([status, expect.stringMatching(message)]);
});

test('an entity of an unread DTD is a fault only where its text is needed', () => {
  const text = '<!DOCTYPE other SYSTEM "other.dtd"><other xmlns="urn:t" alt="caf&eacute;"/>';
  expect([check('', text).status, check(SCHEMAS, text).status]).toEqual([0, 1]);
});
