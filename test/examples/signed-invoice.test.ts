import { expect, test } from 'vitest';
import { runExample } from '../support/programs.js';

test('reads the invoice that was signed, and refuses a changed one', async () => {
  const { stdout } = await runExample('signed-invoice.ts', process.cwd());
  expect(stdout.trimEnd().split('\n').slice(-2)).toEqual([
    'Pay 19.90 EUR for invoice 2026-42',
    'Refused: The digest of the document is not the one that was signed',
  ]);
  expect(stdout).toContain('</ds:Signature></Invoice>');
});
