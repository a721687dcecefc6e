import { spawnSync } from 'node:child_process';
import { DOMParser } from '@xmldom/xmldom';
import { expect, test } from 'vitest';

test('each bad payment is reported and skipped, and the others are written', () => {
  const command = ['--import', 'tsx', 'examples/payments.ts'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  expect(stderr.trimEnd().split('\n')).toEqual([
    'Skipped INV-2: The value "19.999" of Amount has 3 digits after the point, but must have at most 2',
    'Skipped INV-4: The value "2026-02-30" of Due is not a date, such as 2026-01-31',
    'Skipped INV-5: The value "Euro" of the attribute currency is not "EUR", "CHF" or "GBP"',
    'Skipped INV-1: Payment repeats the @reference "INV-1"',
  ]);
  const document = new DOMParser().parseFromString(stdout, 'text/xml');
  const all = (name: string) => [...document.getElementsByTagNameNS('urn:example:payments', name)];
  expect(all('Payment').map((payment) => payment.getAttribute('reference'))).toEqual([
    'INV-1',
    'INV-3',
    'INV-6',
    'INV-8',
  ]);
  expect([status, all('Count')[0].textContent]).toEqual([0, '4']);
});

test('a payment with a character that XML forbids is skipped too', () => {
  const command = ['--import', 'tsx', 'examples/payments.ts', '10'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  expect([status, /<Count>(\d+)/.exec(stdout)?.[1]]).toEqual([0, '5']);
  expect(stderr).toContain('Skipped INV-9: U+000B');
});
