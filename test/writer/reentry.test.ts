import { describe, expect, test } from 'vitest';
import { createStreamWriter, createStringWriter, xml } from 'xmlwright';
import { codeOf, inRoot } from '../support/write.js';

/** A writer whose target runs `onFirstChunk`, and the text that it has got. */
function observed(onFirstChunk) {
  const chunks = [];
  const writer = createStreamWriter((chunk) => chunks.push(chunk) === 1 && onFirstChunk(writer, chunk), {
    chunks: 'string',
  });
  return { writer, text: () => chunks.join('') };
}

describe('a target', () => {
  test('that flushes gets each chunk once', async () => {
    const { writer, text } = observed((w) => void w.flush());
    await writer.writeElement('a', 'x').close();
    expect(text()).toBe('<a>x</a>');
  });

  test('can answer a flush by writing', async () => {
    const { writer, text } = observed((w) => w.writeStartElement('b').writeCharacters('y'));
    await writer.writeStartElement('r').writeElement('a', 'x').flush();
    await writer.writeEndDocument().close();
    expect(text()).toBe('<r><a>x</a><b>y</b></r>');
  });

  test('sees the right size, and cannot write in the middle of a call', async () => {
    let seen = [];
    const { writer, text } = observed((w, chunk) => {
      seen = [w.bytesWritten - chunk.length, codeOf(() => w.writeElement('b', 'y'))];
    });
    writer.writeStartElement('r');
    for (let row = 0; row < 10_000; row++) writer.writeElement('a', 'x');
    await writer.writeEndDocument().close();
    expect(seen).toEqual([0, 'invalid-state']);
    expect(text() === `<r>${'<a>x</a>'.repeat(10_000)}</r>`).toBe(true);
  });
});

test('an invalidCharacters function cannot write', () => {
  const writer = createStringWriter({ invalidCharacters: () => writer.writeComment('c') && '?' });
  expect(codeOf(() => writer.writeStartElement('a').writeAttribute('b', '\0'))).toBe('invalid-state');
  expect(writer.writeEndDocument().toString()).toBe('<a/>');
});

describe('an iterator in a template', () => {
  test.each([{}, { indent: 0 }])('cannot write, with %j', (options) => {
    const output = inRoot((w) => {
      function* items() {
        yield w.writeElement('k', '1').depth;
      }
      expect(codeOf(() => xml`<a>t${items()}</a>`.writeTo(w))).toBe('invalid-state');
    }, options);
    expect(output.trim()).toBe('<r/>');
  });

  test('that flushes does not keep the template from being taken back', async () => {
    const { writer, text } = observed(() => {});
    function* items() {
      writer.flush();
      yield Number.NaN;
    }
    writer.writeStartElement('r').writeElement('a', 'x');
    expect(codeOf(() => xml`<b>${items()}</b>`.writeTo(writer))).toBe('invalid-value');
    await writer.writeEndDocument().close();
    expect(text()).toBe('<r><a>x</a></r>');
  });

  test('that threw throws again', () => {
    function* items() {
      yield 'a';
      throw new Error('no rows');
    }
    const template = xml`<a>${items()}</a>`;
    expect(() => template.toString()).toThrow('no rows');
    expect(() => template.toString()).toThrow('no rows');
  });
});
