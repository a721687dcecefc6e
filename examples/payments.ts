// Streams payments under a schema. A record that is refused is reported and skipped, so the file is valid.
//
//   npx tsx examples/payments.ts [count] > payments.xml
import { fileURLToPath } from 'node:url';
import { writeXML, XMLError, type XMLTemplate, xml } from 'xmlwright';
import { loadSchema } from 'xmlwright/node';

interface Payment {
  reference: string;
  creditor: string;
  iban: string;
  amount: string;
  currency: string;
  due: string;
}

/** What goes wrong in real data, by the number of the record. */
const MISTAKES = new Map<number, Partial<Payment>>([
  [2, { amount: '19.999' }],
  [4, { due: '2026-02-30' }],
  [5, { currency: 'Euro' }],
  [7, { reference: 'INV-1' }],
  [9, { creditor: 'Nuts\v& Bolts' }],
]);

/** Stands in for a database cursor. */
async function* readPayments(count: number): AsyncGenerator<Payment> {
  for (let number = 1; number <= count; number++) {
    yield {
      reference: `INV-${number}`,
      creditor: 'Nuts & Bolts GmbH',
      iban: 'DE02120300000000202051',
      amount: (number * 12.5).toFixed(2),
      currency: 'EUR',
      due: '2026-03-31',
      ...MISTAKES.get(number),
    };
  }
}

const record = ({ reference, creditor, iban, amount, currency, due }: Payment): XMLTemplate => xml`
  <Payment reference="${reference}">
    <Creditor>${creditor}</Creditor>
    <IBAN>${iban}</IBAN>
    <Amount currency="${currency}">${amount}</Amount>
    <Due>${due}</Due>
  </Payment>`;

const schema = await loadSchema(fileURLToPath(new URL('payments.xsd', import.meta.url)));

await writeXML(
  process.stdout,
  async (writer) => {
    writer.writeStartDocument().writeStartElement('urn:example:payments', 'Payments');
    let written = 0;
    for await (const payment of readPayments(Number(process.argv[2] ?? 8))) {
      try {
        // A template is written whole or not at all, and gives back its key if it is refused.
        record(payment).writeTo(writer);
        written++;
      } catch (error) {
        // A record can be invalid, or hold what XML cannot. If the target has failed, `drain` says so.
        if (!(error instanceof XMLError)) throw error;
        console.error(`Skipped ${payment.reference}: ${error.problem}`);
      }
      if (writer.needsDrain) await writer.drain();
    }
    writer.writeElement('Count', written).writeEndDocument();
  },
  { schema, indent: 2 },
);
