// Gives a key of a property list a string as its value, and adds the key if it is missing.
//
//   npx tsx examples/plist-key.ts [key value [Info.plist]] > New.plist
import { readFile } from 'node:fs/promises';
import { xml } from 'xmlwright';
import { editXML } from 'xmlwright/edit';

const SAMPLE = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
\t<key>CFBundleName</key>
\t<string>Shop</string>
</dict>
</plist>
`;

const [key = 'NSCameraUsageDescription', value = 'Scans bar codes & receipts', file] = process.argv.slice(2);
const plist = editXML(file ? await readFile(file) : SAMPLE);
const dict = plist.get('/plist/dict');

// In a property list, a value is the element after its key.
const entries = dict.elements;
const keyElement = dict.find(['key[.=$1]', key]);
const old = keyElement && entries[entries.indexOf(keyElement) + 1];

if (!old) dict.append(xml`<key>${key}</key><string>${value}</string>`);
else if (old.name === 'string') old.setText(value);
else old.replaceWith(xml`<string>${value}</string>`);
process.stdout.write(plist.toBytes());
