import { copyAll, copyElement, copyEvent, createReader, parseXML, pipeXML, readElements, xml } from 'xmlwright';
import { chunksOf } from '../files.js';

export default {
  copyAll: { losses: 'nothing', write: ({ bytes }, writer) => copyAll(createReader(bytes), writer) },
  pipeXML: { losses: 'nothing', write: ({ bytes }, writer) => pipeXML(chunksOf(bytes), writer) },
  'copyEvent with references': {
    losses: 'nothing',
    keepsReferences: true,
    write({ text }, writer) {
      const reader = createReader(text, { expandEntities: text.includes('&markup;') && writer.depth > 0 });
      for (const _ of reader) copyEvent(reader, writer);
    },
  },
  copyElement: {
    losses: 'one element',
    write({ bytes }, writer) {
      const reader = createReader(bytes);
      while (reader.next() !== 'startElement');
      copyElement(reader, writer);
    },
  },
  'a tree': { losses: 'trees', write: ({ bytes }, writer) => parseXML(bytes).writeTo(writer) },
  'a tree as a string': { losses: 'trees', give: ({ text }, options) => parseXML(text).toString(options) },
  'a tree from a stream, in a template': {
    losses: 'trees',
    async write({ bytes }, writer) {
      for await (const root of readElements(chunksOf(bytes), '/*')) xml`${root}`.writeTo(writer);
    },
  },
};
