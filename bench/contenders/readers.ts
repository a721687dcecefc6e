// Each reader starts from bytes, and touches every element name, attribute value and text, with references decoded.
import EasySax from 'easysax';
import { Parser } from 'saxen';
import { SaxesParser } from 'saxes';
import { createReader, type EventType, type XMLReader } from 'xmlwright';
import { connectParser } from 'xmlwright/sax';
import { type Contender, touch } from '../contender.js';
import { inputsOf, textOf } from '../inputs.js';

/** The checksums of one run. */
interface Sums {
  names: number;
  values: number;
}

function reading(read: (bytes: Buffer, sums: Sums) => void): Contender {
  return (workload) => {
    const inputs = inputsOf(workload);
    return () => {
      const sums = { names: 0, values: 0 };
      for (const bytes of inputs) read(bytes, sums);
      // The peers leave out a DOCTYPE's entities and some normalisation, so on real files only names can be compared.
      return workload.name === 'real' && sums.values > 0 ? sums.names : sums.names + sums.values;
    };
  };
}

function readAll(input: Buffer | string, sums: Sums): void {
  const reader = createReader(input);
  while (reader.hasNext()) touchEvent(reader, reader.next(), sums);
}

function touchEvent(reader: XMLReader, type: EventType, sums: Sums): void {
  if (type === 'characters' || type === 'cdata') sums.values += touch(reader.text);
  if (type !== 'startElement') return;
  sums.names += touch(reader.name);
  for (const attribute of reader.attributes) sums.values += touch(attribute.value);
}

/** Our pull reader. */
export const xmlwright: Contender = reading(readAll);

/** The same in a `for…of` loop. */
export const iterated: Contender = reading((bytes, sums) => {
  const reader = createReader(bytes);
  for (const type of reader) touchEvent(reader, type, sums);
});

/** The same in a process that has read strings and bytes of many kinds, as a long-lived server would have. */
export const afterOtherUse: Contender = (workload, path) => {
  for (const word of ['plain', 'Größe', '日本製', '&e;', 'line\r\n']) {
    for (const count of [1, 2000]) {
      const text = `<!DOCTYPE r [<!ENTITY e "<b>e</b>">]><r>${`<a b="c">${word}</a>`.repeat(count)}</r>`;
      for (const input of [text, `<a b="c">x</a>`, Buffer.from(text), Buffer.from(`\ufeff${text}`, 'utf16le')]) {
        readAll(input, { names: 0, values: 0 });
      }
    }
  }
  return xmlwright(workload, path);
};

/** saxes, with namespaces. It goes on after an entity that it does not know. */
export const saxes: Contender = reading((bytes, sums) => {
  const parser = new SaxesParser({ xmlns: true });
  const onText = (text: string): void => {
    sums.values += touch(text);
  };
  parser.on('opentag', ({ name, attributes }) => {
    sums.names += touch(name);
    for (const key in attributes) if (!isDeclaration(key)) onText(attributes[key].value);
  });
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('error', () => {});
  parser.write(textOf(bytes)).close();
});

/** The same parser behind our SAX adapter. It shows whether connecting the listeners has slowed the parser itself. */
export const connectedSaxes: Contender = reading((bytes, sums) => {
  const parser = new SaxesParser({ xmlns: true });
  connectParser(parser, {
    startElement(_uri, _localName, name, attributes) {
      sums.names += touch(name);
      for (const { value } of attributes) sums.values += touch(value);
    },
    characters(text) {
      sums.values += touch(text);
    },
  });
  parser.write(textOf(bytes)).close();
});

/** saxen, without namespaces. */
export const saxen: Contender = reading((bytes, sums) => {
  const parser = new Parser();
  parser.on('openTag', (name, getAttributes, decode) => {
    sums.names += touch(name);
    const attributes = getAttributes();
    for (const key in attributes) if (!isDeclaration(key)) sums.values += touch(decode(attributes[key]));
  });
  parser.on('text', (text, decode) => {
    sums.values += touch(decode(text));
  });
  parser.on('cdata', (text) => {
    sums.values += touch(text);
  });
  parser.parse(textOf(bytes));
});

/** easysax, without namespaces. */
export const easysax: Contender = reading((bytes, sums) => {
  const parser = new EasySax();
  const onText = (text: string): void => {
    sums.values += touch(text);
  };
  parser.on('startNode', (name, getAttributes) => {
    sums.names += touch(name);
    const attributes = getAttributes();
    if (typeof attributes !== 'object') return;
    for (const key in attributes) if (!isDeclaration(key)) onText(attributes[key]);
  });
  parser.on('textNode', onText);
  parser.on('cdata', onText);
  parser.parse(textOf(bytes));
});

function isDeclaration(name: string): boolean {
  return name === 'xmlns' || name === 'xmlns:g';
}
