import { expect, test } from 'vitest';
import { runExample } from '../support/programs.js';

test('shows each error beside its field', async () =>
  expect((await runExample('invoice-form.ts', process.cwd())).stdout.trimEnd().split('\n')).toEqual([
    'Issued: Please fill this in.',
    'Party.1.Name: Please fill this in.',
    'Line.0.Amount.#text: This is not in the right format.',
    'Line.1.@quantity: Please give a whole number.',
  ]));
