// The document and the queries by which XPath is measured.

/** An expression of XPath 1.0, which all engines can run. */
export interface Query {
  readonly xpath: string;
  readonly gives: 'nodes' | 'a number' | 'a number for each order';
}

const COUNTRIES = ['AT', 'BE', 'DE', 'FR', 'NL'];

/** A shop with `count` orders of some 400 bytes, and a customer for each hundred of them. */
export function shopDocument(count: number): string {
  const customerCount = count / 100;
  const customers = Array.from(
    { length: customerCount },
    (_, index) =>
      `<customer id="c${index}"><name>Customer ${index}</name><country>${COUNTRIES[index % 5]}</country></customer>`,
  );
  const line = (seed: number): string =>
    `\n    <line sku="S${seed % 997}"><name>Article ${seed % 997}</name><quantity>${1 + (seed % 9)}</quantity><price>${seed % 100}.25</price></line>`;
  const orders = Array.from(
    { length: count },
    (_, index) =>
      `<order id="o${index}" customer="c${(index * 7) % customerCount}" status="${index % 4 ? 'paid' : 'open'}">\n    <date>2026-01-${10 + (index % 20)}</date>` +
      `${line(index)}${line(index * 3 + 1)}${line(index * 7 + 2)}\n    <total>${(index * 37) % 1000}.50</total>\n  </order>`,
  );
  return `<shop>\n<customers>\n  ${customers.join('\n  ')}\n</customers>\n<orders>\n  ${orders.join('\n  ')}\n</orders>\n</shop>`;
}

/** The queries, by label. */
export const ORDER_QUERIES: Readonly<Record<string, Query>> = {
  'a search with predicates': { xpath: "//order[@status = 'open' and total > 900]", gives: 'nodes' },
  'a count': { xpath: 'count(//line)', gives: 'a number' },
  'a sum': { xpath: 'sum(/shop/orders/order/total)', gives: 'a number' },
  'a sibling': { xpath: '/shop/orders/order[total < 100]/following-sibling::order[1]', gives: 'nodes' },
  'a join': {
    xpath: "count(/shop/orders/order[@customer = /shop/customers/customer[country = 'AT']/@id])",
    gives: 'a number',
  },
  'a small query on each order': { xpath: 'sum(line[quantity > 2]/price)', gives: 'a number for each order' },
};
