import { SaxesParser } from 'saxes';

/** A document as saxes reads it. CDATA counts as text, and adjacent text is joined. Throws if it is malformed. */
export function saxesEvents(text, options = {}) {
  const parser = new SaxesParser({ xmlns: true, ...options });
  const events = [];
  let depth = 0;
  const addText = (value) => {
    if (value === '' || (depth === 0 && !options.fragment)) return;
    if (events.at(-1)?.type === 'text') events.at(-1).text += value;
    else events.push({ type: 'text', text: value });
  };
  parser.on('opentag', ({ name, uri, local, attributes }) => {
    depth++;
    events.push({ type: 'start', name, uri, local, attributes: Object.values(attributes) });
  });
  parser.on('closetag', () => {
    depth--;
    events.push({ type: 'end' });
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('comment', (value) => events.push({ type: 'comment', text: value }));
  parser.on('processinginstruction', ({ target, body }) => events.push({ type: 'instruction', target, text: body }));
  parser.write(text).close();
  return events;
}
