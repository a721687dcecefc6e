import { parseObject, stringifyObject, writeObject } from 'xmlwright/object';
import { schema } from '../options.js';

const read = (input) => parseObject(input, { ordered: ['*'] });

export default {
  writeObject: { losses: 'objects', write: ({ bytes }, writer) => writeObject(read(bytes), writer) },
  stringifyObject: { losses: 'objects', give: ({ text }, options) => stringifyObject(read(text), options) },
  'schema.write': {
    losses: 'typed objects',
    validates: true,
    write: ({ bytes }, writer) => schema.write(schema.parse(bytes), writer),
  },
  'schema.stringify': {
    losses: 'typed objects',
    validates: true,
    give: ({ text }, { schema: _, ...options }) => schema.stringify(schema.parse(text), options),
  },
};
