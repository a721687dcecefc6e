import { parseXML, xml } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { rootOf } from '../meaning.js';
import { attributesOf } from './calls.js';

/** Writes the root by calls, and its content from `innerXML`. */
const byInnerXML =
  (open) =>
  ({ bytes, tree }, writer) => {
    const root = rootOf(tree);
    writer.writeStartElement(root.name).writeAttributes(Object.fromEntries(attributesOf(root)));
    xml.fromMarkup(open(bytes).innerXML).writeTo(writer).writeEndElement();
  };

export default {
  'markup from a string': {
    losses: 'other parsers',
    write: ({ text }, writer) => xml.fromMarkup(text.trim()).writeTo(writer),
  },
  'innerXML of an edited element': { losses: 'inner markup', write: byInnerXML((bytes) => editXML(bytes).root) },
  'innerXML of a tree': { losses: 'inner markup of a tree', write: byInnerXML(parseXML) },
};
