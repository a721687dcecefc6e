// Calls a SOAP service with the types of its WSDL, and reads the answer whatever prefixes the server has chosen.
//
//   npx xmlwright types examples/orders.wsdl --out examples/generated/orders.ts
//   npx tsx examples/soap-call.ts [customer]
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { parseXML, xml } from 'xmlwright';
import { type Order, schema } from './generated/orders.js';

const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
const ORDERS = 'urn:example:orders';

// The client.

async function listOrders(url: string, customer: string): Promise<Order[]> {
  const call = parseXML(schema.stringify({ ListOrders: { customer } }));
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'Content-Type': 'text/xml; charset=utf-8', SOAPAction: `"${ORDERS}#ListOrders"` },
    body: xml`<soap:Envelope xmlns:soap="${SOAP}"><soap:Body>${call}</soap:Body></soap:Envelope>`.toString(),
  });
  const body = parseXML(await response.text(), { namespaces: { soap: SOAP } }).get('/soap:Envelope/soap:Body');
  const fault = body.find('soap:Fault/faultstring');
  if (fault) throw new Error(fault.text);
  // A service gains fields over the years, which is no reason for a call to fail.
  return schema.parse(body.get('*'), { ignoreUnknown: true }).ListOrdersResponse?.order ?? [];
}

// A server to call, which has prefixes of its own, and a field that is newer than the WSDL.

const ORDERS_BY_CUSTOMER = new Map([
  [
    'Nuts & Bolts',
    xml`
      <ns2:order id="007"><ns2:total>19.90</ns2:total><ns2:shipped>2026-03-01T09:30:00Z</ns2:shipped></ns2:order>
      <ns2:order id="008"><ns2:total>5</ns2:total><ns2:shipped xsi:nil="true"/><ns2:gift/></ns2:order>`,
  ],
  ['Glue Ltd', xml`<ns2:order id="009"><ns2:total>0.50</ns2:total><ns2:shipped xsi:nil="true"/></ns2:order>`],
]);

const server = createServer(async (request, response) => {
  const call = parseXML(await buffer(request), { namespaces: { S: SOAP, ns2: ORDERS } });
  const customer = call.get('/S:Envelope/S:Body/ns2:ListOrders/ns2:customer').text;
  const orders = ORDERS_BY_CUSTOMER.get(customer);
  const body = orders
    ? xml`<ns2:ListOrdersResponse>${orders}</ns2:ListOrdersResponse>`
    : xml`<S:Fault><faultcode>S:Client</faultcode><faultstring>No customer ${customer}</faultstring></S:Fault>`;
  const envelope = xml`
    <S:Envelope xmlns:S="${SOAP}" xmlns:ns2="${ORDERS}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <S:Body>${body}</S:Body>
    </S:Envelope>`;
  response.writeHead(orders ? 200 : 500, { 'Content-Type': 'text/xml; charset=utf-8' }).end(envelope.toString());
});
await once(server.listen(0, '127.0.0.1'), 'listening');

try {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  for (const { shipped, ...order } of await listOrders(url, process.argv[2] ?? 'Nuts & Bolts')) {
    console.log(JSON.stringify({ ...order, shipped: shipped && new Date(shipped) }));
  }
} catch (error) {
  console.error(`The call failed: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  server.close();
}
