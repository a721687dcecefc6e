import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from '../cli/run.js';
import { runExample } from '../support/programs.js';
import { saxesEvents } from '../support/saxes-events.js';

test("writes the invoice in the schema's order, and lists its lines", async () => {
  const { stdout } = await runExample('typed-invoice.ts', process.cwd());
  const [invoice, lines] = stdout.split('\n\n');
  const names = saxesEvents(invoice).flatMap(({ type, local }) => (type === 'start' ? local : []));
  expect(names.join(' ')).toBe(
    'Invoice Issued Party Name Country VATID Party Name Country Line Description Amount Line Description Amount Total',
  );
  expect(invoice).toMatch(/<Issued>2026-03-01<.*xsi:type="p:Business".*<Total currency="EUR">20.20</s);
  expect(lines).toBe('3 × Bolt, 1/4" × 2": 0.30 EUR\n2 × Glue: 19.90 EUR\n');
});

test('its module is what the command makes of its schema', () =>
  expect(readFileSync('examples/generated/invoice.ts', 'utf8').replaceAll('\r\n', '\n')).toBe(
    run('types examples/invoice.xsd').stdout,
  ));
