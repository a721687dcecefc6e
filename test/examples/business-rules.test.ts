import { expect, test } from 'vitest';
import { runExample } from '../support/programs.js';

test('refuses the wrong total, takes the right one, and lists the warning', async () => {
  const lines = (await runExample('business-rules.ts', process.cwd())).stdout.trimEnd().split('\n');
  expect(lines[0]).toBe('Refused by TOTAL at Invoice.Total: The total is 3.00, but the lines come to 0.30.');
  expect(lines).toContain('  <Total currency="EUR">0.30</Total>');
  expect(lines.at(-1)).toBe('Line 3, warning VAT: A seller should have a VAT ID.');
});
