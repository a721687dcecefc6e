import { xml } from 'xmlwright';

export default {
  'markup from a string': {
    losses: 'other parsers',
    write: ({ text }, writer) => xml.fromMarkup(text.trim()).writeTo(writer),
  },
};
