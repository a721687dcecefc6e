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
};
