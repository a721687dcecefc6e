// Works out the DigestValue of an XML signature: SHA-256 over the exclusive canonical form of the signed element.
import { createHash } from 'node:crypto';
import { canonicalize } from 'xmlwright';

const MESSAGE = `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope" xmlns:o="urn:orders" xmlns:x="urn:unused">
  <s:Body Id='body'><o:order total='9.50' id='42'/></s:Body>
</s:Envelope>`;

// The signature refers to the element by URI="#body". A second element with that Id would be refused.
const canonical = canonicalize(MESSAGE, { path: ['*[@Id=$1]', 'body'] });

console.log(canonical);
console.log(createHash('sha256').update(canonical).digest('base64'));
