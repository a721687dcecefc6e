import { copyAll, createReader } from 'xmlwright';

/** `writer` behind a proxy that gives it each text in ranges of one code unit, which part every surrogate pair. */
function inRanges(writer) {
  const writeCharacters = (text) => {
    for (let start = 0; start < text.length; start++) writer.writeCharacters(text, start, 1);
  };
  return new Proxy(writer, {
    get: (_, key) => (key === 'writeCharacters' ? writeCharacters : (writer[key]?.bind?.(writer) ?? writer[key])),
  });
}

export default {
  'a copy through a proxy, in ranges': {
    losses: 'nothing',
    write: ({ bytes }, writer) => copyAll(createReader(bytes), inRanges(writer)),
  },
};
