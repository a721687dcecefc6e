import fc from 'fast-check';
import { editXML } from 'xmlwright/edit';

const options = fc.constant({});

export default {
  'an edited element': { losses: 'trees', write: ({ bytes }, writer) => editXML(bytes).root.writeTo(writer) },
  'attributes that are removed and set again': {
    losses: 'parsers without a DTD',
    options,
    give({ bytes }) {
      const document = editXML(bytes);
      for (const element of document.findAll('*')) {
        for (const [name, value] of Object.entries(element.attributes)) {
          if (!name.startsWith('xmlns')) element.removeAttribute(name).setAttribute(name, value);
        }
      }
      return document.toBytes();
    },
  },
  'an element that is put in another document': {
    losses: 'new content',
    options,
    give({ bytes }) {
      const document = editXML(Buffer.from('<?xml version="1.0"?>\r\n<old>\r\n\t<a/>\r\n</old>'));
      document.root.replaceWith(editXML(bytes).root);
      return document.toBytes();
    },
  },
  'elements that are renamed, wrapped and unwrapped': {
    losses: 'parsers without a DTD',
    options,
    give({ bytes }) {
      const document = editXML(bytes);
      for (const element of document.findAll('*')) {
        const { name } = element;
        element.rename('renamed').rename(name).wrap('wrapper').unwrap();
      }
      return document.toBytes();
    },
  },
};
