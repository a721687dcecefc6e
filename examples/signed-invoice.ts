// An invoice is checked against its schema, signed, verified, and read back from what was signed.
//
//   npx tsx examples/signed-invoice.ts
import { generateKeyPairSync } from 'node:crypto';
import { XMLError } from 'xmlwright';
import { signXML, verifyXML } from 'xmlwright/signature';
import { type InvoiceInput, schema } from './generated/invoice.js';

// A real seller keeps its key, and the buyer has the certificate of that key beforehand.
const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });

const invoice: InvoiceInput = {
  '@number': '2026-42',
  Issued: '2026-03-01',
  Party: [
    { '@role': 'seller', Name: 'Nuts & Bolts GmbH', Country: 'DE' },
    { '@role': 'buyer', Name: 'Café Example', Country: 'FR' },
  ],
  Line: [{ '@quantity': 2, Description: 'Glue', Amount: { '@currency': 'EUR', '#text': '19.90' } }],
  Total: { '@currency': 'EUR', '#text': '19.90' },
};

// The seller. An invoice that is not valid throws here. Signing comes last, since even indenting would break it.
const signed = await signXML(schema.stringify({ Invoice: invoice }, { indent: 2 }), { key: privateKey });
console.log(signed);

// The buyer reads only the verified element. The signature is cut out of it, so the schema needs no place for one.
async function receive(document: string): Promise<string> {
  try {
    const { element } = await verifyXML(document, { keys: [publicKey] });
    const { Invoice } = schema.parse(element);
    return `Pay ${Invoice.Total['#text']} ${Invoice.Total['@currency']} for invoice ${Invoice['@number']}`;
  } catch (error) {
    if (error instanceof XMLError) return `Refused: ${error.problem}`;
    throw error;
  }
}

console.log(await receive(signed));
console.log(await receive(signed.replaceAll('19.90', '91.90')));
