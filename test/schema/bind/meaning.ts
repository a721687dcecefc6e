// What a valid document says under its schema, in a form that can be compared. It uses the reader, the validator and the
// datatypes, and nothing of typed objects.
import { CREATE_VALIDATOR } from '../../../src/contracts/validator.js';
import { valueKey } from '../../../src/datatypes/values.js';
import { createReader } from '../../../src/index.js';
import { SchemaValidator } from '../../../src/schema/validate/validator.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

/** A line for each tag, attribute and text, in order. Throws if the document is not valid. */
export function meaningOf({ model }, document) {
  const validator = new SchemaValidator(model);
  const reader = createReader(document, { schema: { [CREATE_VALIDATOR]: () => validator } });
  const context = { uriOf: (prefix) => reader.getNamespaceURI(prefix) ?? (prefix === '' ? '' : undefined) };
  const lines = [];
  const frames = [];
  let text = '';
  const endText = () => {
    if (text !== '' && frames.length > 0 && frames.at(-1).content !== 'elements') lines.push(`text ${text}`);
    text = '';
  };
  for (const type of reader) {
    if (type === 'startElement') {
      endText();
      const { frame } = validator;
      frames.push(frame);
      lines.push(`start {${reader.namespaceURI}}${reader.localName}`);
      for (const { namespaceURI, localName, value } of reader.attributes) {
        const isHint = /^(?:noNamespaceS|s)chemaLocation$/.test(localName);
        if (namespaceURI === XSI && (isHint || (localName === 'nil' && /false|0/.test(value)))) continue;
        const attributeType = typeOfAttribute(model, frame, namespaceURI, localName);
        lines.push(`@{${namespaceURI}}${localName} ${attributeType ? valueKey(attributeType, value, context) : value}`);
      }
    } else if (type === 'endElement') {
      const { content, simpleType, declaration } = frames.at(-1);
      if (content === 'simple' && !(text === '' && declaration?.valueConstraint)) {
        text = `=${valueKey(simpleType, text, context)}`;
      }
      endText();
      frames.pop();
      lines.push('end');
    } else if (type === 'characters' || type === 'cdata' || type === 'entityReference') text += reader.text;
  }
  return lines;
}

function typeOfAttribute(model, { type }, namespaceURI, localName) {
  const use = type?.attributes?.get(namespaceURI, localName);
  const isChecked = type && (namespaceURI === XSI || type.attributeWildcard?.processContents !== 'skip');
  return (use?.attribute ?? (isChecked ? model.attributes.get(namespaceURI, localName) : undefined))?.type;
}
