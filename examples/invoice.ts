// An invoice in two namespaces that passes its schema.
//
//   npx tsx examples/invoice.ts | xmllint --noout --schema examples/invoice.xsd -
import { writeXML, type XMLTemplate, xml } from 'xmlwright';

interface Party {
  name: string;
  country: string;
  vatID?: string;
}

interface Line {
  description: string;
  quantity: number;
  unitCents: number;
}

const issued = new Date('2026-03-01T09:30:00Z');
const seller: Party = { name: 'Nuts & Bolts GmbH', country: 'DE', vatID: 'DE123456789' };
const buyer: Party = { name: 'Café <Example>', country: 'FR' };
const lines: Line[] = [
  { description: 'Bolt, 1/4" × 2"', quantity: 3, unitCents: 10 },
  { description: 'Glue', quantity: 2, unitCents: 995 },
];

// A number would lose its trailing zero, and a Date is an xs:dateTime, which an xs:date does not take.
const amount = (cents: number): string => (cents / 100).toFixed(2);
const day = (date: Date): string => date.toISOString().slice(0, 10);

const party = (role: string, { name, country, vatID }: Party): XMLTemplate => xml`
  <p:Party role="${role}" xsi:type="${vatID ? 'p:Business' : null}">
    <p:Name>${name}</p:Name>
    <p:Country>${country}</p:Country>
    ${xml.optional`<p:VATID>${vatID}</p:VATID>`}
  </p:Party>`;

const line = ({ description, quantity, unitCents }: Line): XMLTemplate => xml`
  <Line quantity="${quantity}">
    <Description>${description}</Description>
    <Amount currency="EUR">${amount(quantity * unitCents)}</Amount>
  </Line>`;

const totalCents = lines.reduce((sum, { quantity, unitCents }) => sum + quantity * unitCents, 0);

// The root declares every prefix: to the writer, the one in the value "p:Business" is only text.
const invoice = xml`
  <Invoice xmlns="urn:example:invoice" xmlns:p="urn:example:party"
      xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="2026-0042">
    <Issued>${day(issued)}</Issued>
    ${party('seller', seller)}
    ${party('buyer', buyer)}
    ${lines.map(line)}
    <Total currency="EUR">${amount(totalCents)}</Total>
  </Invoice>`;

await writeXML(process.stdout, (writer) => invoice.writeTo(writer), { declaration: true, indent: 2 });
