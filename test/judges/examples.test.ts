import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { runExample } from '../support/programs.js';

const outputOf = async (name) => (await runExample(name, process.cwd(), [], 'buffer')).stdout;
const xmllint = (input, ...words) => spawnSync('xmllint', ['--nonet', ...words, '-'], { input, encoding: 'utf8' });

test('the invoice passes its schema, which refuses the mistakes that the example avoids', async () => {
  const invoice = String(await outputOf('invoice.ts'));
  const validate = (text) => xmllint(text, '--noout', '--schema', 'examples/invoice.xsd');
  expect(validate(invoice)).toMatchObject({ status: 0, stderr: '- validates\n' });

  for (const [right, wrong] of [
    ['2026-03-01', '2026-03-01T09:30:00.000Z'],
    ['19.90', '19.9'],
    ['p:Business', 'q:Business'],
    ['p:Name', 'Name'],
  ]) {
    expect(validate(invoice.replaceAll(right, wrong)).stderr, wrong).toContain('fails to validate');
  }
});

test.each([
  ['junit-report.ts', '//system-out', '✓ wrote <![CDATA[x]]>\r\nread \\u0000\\u0007\n'],
  ['junit-report.ts', '//failure/@message', 'expected 1\nreceived 2'],
  ['worksheet.ts', '//*[@r="A3"]', '  part_x005F_x0041_ & more\r\n'],
  ['pom-version.ts', '/*/*[local-name()="version"]', '1.1'],
  ['mathml.ts', '//*[local-name()="mo"]', '×'],
])('xmllint reads the output of %s, and finds %s', async (name, path, text) => {
  // The brackets set the text off from the line break that some versions of xmllint add.
  const { status, stdout, stderr } = xmllint(await outputOf(name), '--xpath', `concat("[", ${path}, "]")`);
  expect([status, stderr, stdout.trimEnd()]).toEqual([0, '', `[${text}]`]);
});
