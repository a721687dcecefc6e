import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run as runCommand } from '../cli/run.js';
import { runExample } from '../support/programs.js';

const run = (...words) => runExample('soap-call.ts', process.cwd(), words);
const ordersOf = async (...words) =>
  (await run(...words)).stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('gives typed orders, whose ids keep their zeros', async () => {
  expect(await ordersOf()).toEqual([
    { '@id': '007', total: 19.9, shipped: '2026-03-01T09:30:00.000Z' },
    { '@id': '008', total: 5, shipped: null },
  ]);
});

test('one order is a list too', async () => {
  expect(await ordersOf('Glue Ltd')).toEqual([{ '@id': '009', total: 0.5, shipped: null }]);
});

test("a fault has the server's words, and the caller's text stays text both ways", async () => {
  await expect(run('<b>&amp;')).rejects.toMatchObject({ code: 1, stderr: 'The call failed: No customer <b>&amp;\n' });
});

test('its module is what the command makes of its WSDL', () =>
  expect(readFileSync('examples/generated/orders.ts', 'utf8').replaceAll('\r\n', '\n')).toBe(
    runCommand('types examples/orders.wsdl').stdout,
  ));
