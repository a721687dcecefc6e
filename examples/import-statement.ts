// Imports a bank statement of any size that is not quite valid, and lists its faults. The module comes from the schema:
//
//   npx xmlwright types examples/statement.xsd --out examples/generated/statement.ts
//   npx tsx examples/import-statement.ts [file]
import { createReadStream } from 'node:fs';
import type { XMLError } from 'xmlwright';
import { schema } from './generated/statement.js';

const source = createReadStream(process.argv[2] ?? new URL('statement.xml', import.meta.url));
const onFault = ({ line, problem }: XMLError): void => console.error(`Line ${line}: ${problem}`);
const records = schema.readObjects(source, { account: 'Account', entry: 'Entry' }, { onFault, defaults: true });

for await (const { account, entry } of records) {
  if (account) console.log(`${account.IBAN}, ${account.Owner}`);
  // Under onFault any key may be absent, and the compiler knows it.
  else if (entry?.Amount === undefined) console.log(`${entry?.Booked} has to be booked by hand`);
  else console.log(`${entry.Booked} ${entry.Amount} ${entry['@currency']}`);
}
