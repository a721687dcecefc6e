// An invoice from an order, as an object that the compiler checks, and read back. The module comes from the schema:
//
//   npx xmlwright types examples/invoice.xsd --out examples/generated/invoice.ts
//   npx tsx examples/typed-invoice.ts
import { type AmountInput, type InvoiceInput, schema } from './generated/invoice.js';

const order = {
  number: 42,
  placed: new Date('2026-02-28T23:30:00Z'),
  customer: { name: 'Café <Example>', country: 'FR' },
  items: [
    { name: 'Bolt, 1/4" × 2"', quantity: 3, unitCents: 10 },
    { name: 'Glue', quantity: 2, unitCents: 995 },
  ],
};

// The number is written with the two decimals that this schema's pattern demands.
const euros = (cents: number): AmountInput => ({ '@currency': 'EUR', '#text': cents / 100 });

// The keys can be in any order. Leave one out, or misspell it, and this does not compile.
const invoice: InvoiceInput = {
  '@number': `2026-${order.number}`,
  Total: euros(order.items.reduce((sum, { quantity, unitCents }) => sum + quantity * unitCents, 0)),
  Issued: order.placed,
  Party: [
    {
      '@xsi:type': { namespaceURI: 'urn:example:party', localName: 'Business' },
      '@role': 'seller',
      Name: 'Nuts & Bolts GmbH',
      Country: 'DE',
      VATID: 'DE123456789',
    },
    { '@role': 'buyer', Name: order.customer.name, Country: order.customer.country },
  ],
  Line: order.items.map(({ name, quantity, unitCents }) => ({
    '@quantity': quantity,
    Description: name,
    Amount: euros(quantity * unitCents),
  })),
};

// In Berlin, the order was placed on 1 March. In UTC, it was still February.
const text = schema.stringify({ Invoice: invoice }, { timeZone: 'Europe/Berlin', declaration: true, indent: 2 });
console.log(text);

for (const line of schema.parse(text).Invoice.Line) {
  console.log(`${line['@quantity']} × ${line.Description}: ${line.Amount['#text']} ${line.Amount['@currency']}`);
}
