// An invoice that is valid, but has a wrong total. The receiver's rules refuse it, and say which key to mend.
//
//   npx tsx examples/business-rules.ts
import { XMLError } from 'xmlwright';
import { loadSchematron } from 'xmlwright/node';
import { type InvoiceInput, schema } from './generated/invoice.js';

const rules = await loadSchematron(new URL('invoice.sch', import.meta.url));

const invoice: InvoiceInput = {
  '@number': '2026-42',
  Issued: '2026-03-01',
  Party: [
    { '@role': 'seller', Name: 'Nuts & Bolts GmbH', Country: 'DE' },
    { '@role': 'buyer', Name: 'Café Example', Country: 'FR' },
  ],
  Line: [
    { '@quantity': 1, Description: 'Bolt', Amount: { '@currency': 'EUR', '#text': '0.10' } },
    { '@quantity': 2, Description: 'Nut', Amount: { '@currency': 'EUR', '#text': '0.20' } },
  ],
  Total: { '@currency': 'EUR', '#text': '3.00' },
};

try {
  schema.stringify({ Invoice: invoice }, { rules });
} catch (error) {
  if (!(error instanceof XMLError)) throw error;
  console.log(`Refused by ${error.rule} at ${error.keys?.join('.')}: ${error.problem}.`);
}

const mended: InvoiceInput = { ...invoice, Total: { '@currency': 'EUR', '#text': '0.30' } };
const text = schema.stringify({ Invoice: mended }, { rules, indent: 2 });
console.log(text);

// Warnings never refuse a document, and are listed only on request.
for (const { severity, rule, line, problem } of rules.validate(text, { warnings: true })) {
  console.log(`Line ${line}, ${severity} ${rule}: ${problem}.`);
}
