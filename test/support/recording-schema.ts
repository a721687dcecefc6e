import { XMLError } from 'xmlwright';
import { CREATE_VALIDATOR } from '../../src/contracts/validator.js';

const expanded = ({ namespaceURI, localName }) => `{${namespaceURI}}${localName}`;

/**
 * A schema whose validator notes in `events` what it was told and not made to take back. It refuses an element `c` in
 * an element `b`, the attribute value `a`, text with a `?`, and the end of an element `größe` that has no content.
 */
export function recordingSchema() {
  const events = [];
  const marks = [];
  let open;
  const refuseIf = (isWrong, problem) => {
    if (isWrong) throw new XMLError('not-valid', problem);
  };
  const validator = {
    takesLayout: true,
    previewElement: ({ localName }) => refuseIf(localName === 'c' && open?.name === 'b', 'No c in b'),
    previewAttribute: (_name, value) => refuseIf(value === 'a', 'No value a'),
    unparsedEntity: (name) => events.push(`entity ${name}`),
    startElement(tag, scope) {
      const attributes = tag.attributes.filter(({ name }) => !/^xmlns(:|$)/.test(name));
      validator.previewElement(tag);
      for (const attribute of attributes) validator.previewAttribute(attribute, attribute.value);
      events.push(
        `<${[expanded(tag), ...attributes.map((it) => `${expanded(it)}=${it.value}`)].join(' ')} p=${scope.uriOf('p')}`,
      );
      open = { name: tag.localName, outer: open, count: events.length };
    },
    text(text) {
      events.push(text);
      refuseIf(text.includes('?'), 'No question');
    },
    endElement(scope) {
      refuseIf(open.name === 'größe' && open.count === events.length, 'No content');
      events.push(`/ p=${scope.uriOf('p')}`);
      open = open.outer;
    },
    endDocument() {},
    begin: () => marks.push([events.length, open]),
    commit: () => marks.pop(),
    rollback() {
      [events.length, open] = marks.pop();
    },
  };
  return { events, marks, validator, [CREATE_VALIDATOR]: () => validator };
}
