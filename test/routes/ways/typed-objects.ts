import { parseXML } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { schema } from '../options.js';

const typed = (route) => ({ losses: 'typed objects', validates: true, ...route });

function rethrow(fault) {
  throw fault;
}

export default {
  'schema.parse of a tree': typed({
    write: ({ bytes }, writer) => schema.write(schema.parse(parseXML(bytes)), writer),
  }),
  'schema.parse of an edited document': typed({
    write: ({ bytes }, writer) => schema.write(schema.parse(editXML(bytes)), writer),
  }),
  'schema.readObjects under onFault, and check': typed({
    async give({ bytes }, { schema: _, ...options }) {
      let text;
      const key = parseXML(bytes).localName;
      for await (const record of schema.readObjects([bytes], { [key]: '/*' }, { onFault: rethrow })) {
        schema.check(record).forEach(rethrow);
        text = schema.stringify(record, options);
      }
      return text;
    },
  }),
  'an element as a typed value': typed({
    write({ bytes }, writer) {
      const root = parseXML(bytes);
      schema.write({ [root.localName]: root }, writer);
    },
  }),
};
