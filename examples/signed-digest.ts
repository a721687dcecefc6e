// Works out the DigestValue of an XML signature: SHA-256 over the exclusive canonical form of the signed element.
import { createHash } from 'node:crypto';
import { DOMParser } from '@xmldom/xmldom';
import { serializeDOM } from 'xmlwright/dom';

const MESSAGE = `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope" xmlns:o="urn:orders" xmlns:x="urn:unused">
  <s:Body Id='body'><o:order total='9.50' id='42'/></s:Body>
</s:Envelope>`;

const document = new DOMParser().parseFromString(MESSAGE, 'text/xml');
const [body] = document.getElementsByTagNameNS('http://www.w3.org/2003/05/soap-envelope', 'Body');
const canonical = serializeDOM(body, { method: 'exc-c14n' });

console.log(canonical);
console.log(createHash('sha256').update(canonical).digest('base64'));
