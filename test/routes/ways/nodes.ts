import { copyAll, createReader, parseXML } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { parseObject, writeObject } from 'xmlwright/object';

const copied = (open) => (document, writer) => copyAll(createReader(open(document.bytes)), writer);
const asObject = (open) => (document, writer) =>
  writeObject(parseObject(open(document.bytes), { ordered: ['*'] }), writer);

export default {
  'the events of a tree': { losses: 'a tree as input', write: copied(parseXML) },
  'the events of an edited document': { losses: 'an edited document as input', write: copied(editXML) },
  'the events of an edited element': {
    losses: 'an edited element as input',
    write: copied((bytes) => editXML(bytes).root),
  },
  'an object of a tree': { losses: 'objects', write: asObject(parseXML) },
  'an object of an edited document': { losses: 'objects', write: asObject(editXML) },
};
