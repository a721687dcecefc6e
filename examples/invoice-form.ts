// What a form has sent for an invoice, checked against the schema, with every error beside the name of its field.
//
//   npx tsx examples/invoice-form.ts
import type { XMLError } from 'xmlwright';
import { schema } from './generated/invoice.js';

// A form gives strings, and `''` for what was not filled in.
const sent = {
  '@number': '2026-43',
  Issued: '',
  Party: [
    { '@role': 'seller', Name: 'Nuts & Bolts GmbH', Country: 'DE' },
    { '@role': 'buyer', Name: '', Country: 'FR' },
  ],
  Line: [
    { '@quantity': '3', Description: 'Bolt', Amount: { '@currency': 'EUR', '#text': '0.3' } },
    { '@quantity': 'two', Description: 'Glue', Amount: { '@currency': 'EUR', '#text': '19.90' } },
  ],
  Total: { '@currency': 'EUR', '#text': '20.20' },
};

/** `constraint` and `expected` are stable, so a form can have words of its own, in any language. */
function wordsFor({ constraint, expected, problem }: XMLError): string {
  if (constraint === 'required') return 'Please fill this in.';
  if (expected === 'positiveInteger') return 'Please give a whole number.';
  if (constraint === 'pattern') return 'This is not in the right format.';
  return `${problem}.`;
}

for (const fault of schema.check({ Invoice: sent }, { omitEmpty: true })) {
  console.log(`${fault.keys?.slice(1).join('.')}: ${wordsFor(fault)}`);
}
