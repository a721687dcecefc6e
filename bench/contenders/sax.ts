// The events that a parser with namespaces would report for the catalog. Transformer.java sends the same.
import { createStringWriter } from 'xmlwright';
import { SAX2XMLStreamWriter, type SAXAttribute } from 'xmlwright/sax';
import type { Contender } from '../contender.js';
import { CATALOG, GOODS } from '../workloads.js';

const NONE: readonly SAXAttribute[] = [];

/** SAX events into our writer. */
export const write: Contender = ({ products, isNamespaced }) => {
  const [own, goods] = isNamespaced ? [CATALOG, GOODS] : ['', ''];
  const [id, price, description] = isNamespaced ? ['g:id', 'g:price', 'g:description'] : ['id', 'price', 'description'];
  return () => {
    const handler = new SAX2XMLStreamWriter(createStringWriter({ omitXMLDeclaration: true }));
    handler.startDocument();
    if (isNamespaced) {
      handler.startPrefixMapping('', CATALOG);
      handler.startPrefixMapping('g', GOODS);
    }
    handler.startElement(own, 'catalog', 'catalog', NONE);
    for (const p of products) {
      handler.startElement(own, 'product', 'product', [{ uri: goods, localName: 'id', qName: id, value: p.id }]);
      handler.startElement(own, 'name', 'name', NONE);
      handler.characters(p.name);
      handler.endElement(own, 'name', 'name');
      handler.startElement(goods, 'price', price, [
        { uri: '', localName: 'currency', qName: 'currency', value: p.currency },
      ]);
      handler.characters(p.price);
      handler.endElement(goods, 'price', price);
      handler.startElement(goods, 'description', description, NONE);
      handler.characters(p.description);
      handler.endElement(goods, 'description', description);
      handler.endElement(own, 'product', 'product');
    }
    handler.endElement(own, 'catalog', 'catalog');
    handler.endDocument();
    return handler.getWriter().toBytes();
  };
};
