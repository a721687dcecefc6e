import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from '../cli/run.js';
import { runExample } from '../support/programs.js';

test('imports every entry that has an amount, and lists the faults by line', async () => {
  const { stdout, stderr } = await runExample('import-statement.ts', process.cwd());
  expect(stdout.trimEnd().split('\n')).toEqual([
    'DE02120300000000202051, Nuts & Bolts Manufacturing and Trading GmbH',
    '2026-03-02 20.20 EUR',
    '2026-03-03 has to be booked by hand',
    '2026-03-04 150.00 CHF',
    '2026-03-05 -1.00 EUR',
  ]);
  expect(stderr).toMatch(/^Line 3: .*35.*\nLine 5: .*"-8,85".*\nLine 6: Amount .*\nLine 7: Channel .*\n$/);
});

test('its module is what the command makes of its schema', () =>
  expect(readFileSync('examples/generated/statement.ts', 'utf8').replaceAll('\r\n', '\n')).toBe(
    run('types examples/statement.xsd').stdout,
  ));
