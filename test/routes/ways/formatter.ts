import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { formatXML, writeXML, XMLError } from 'xmlwright';
import { formatStream } from '../../../src/format/format-stream.js';
import { MAIN } from '../../cli/run.js';
import { chunksOf } from '../files.js';
import { CANONICAL_METHODS, ENCODINGS, INDENTS, someOf } from '../options.js';

const omitComments = [true];
const together = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));
const layouts = fc.oneof(
  someOf({ omitComments, indent: INDENTS, lineWidth: [20] }),
  together(someOf({ omitComments, indent: INDENTS }), fc.constant({ keepStyle: true })),
  together(someOf({ omitComments }), fc.constant({ minify: true })),
);
const settings = fc.oneof(
  together(layouts, someOf({ encoding: ENCODINGS })),
  someOf({ omitComments, indent: INDENTS, encoding: ENCODINGS, method: ['xhtml', 'xhtml', 'auto'] }),
  someOf({ omitComments, method: CANONICAL_METHODS }),
);

/** What the command prints. Its one fault that these documents can have is thrown as the library would. */
function command(words, input) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...words], { input });
  if (status === 0) return stdout;
  throw stderr.includes('--encoding UTF-8') ? new XMLError('unencodable', `${stderr}`, '') : new Error(`${stderr}`);
}

function flagsOf(options) {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    return value === true ? [flag] : [flag, value === '\t' ? 'tab' : `${value}`];
  });
}

export default {
  formatXML: { losses: 'formatter', options: layouts, give: ({ bytes }, options) => formatXML(bytes, options) },
  'formatXML, twice': {
    losses: 'formatter',
    options: layouts,
    give: ({ text }, options) => formatXML(formatXML(text, options), options),
  },
  'the formatter of the command': {
    losses: 'formatter',
    options: settings,
    async give({ bytes }, options) {
      const chunks = [];
      const run = (produce, given) => writeXML((chunk) => void chunks.push(Buffer.from(chunk)), produce, given);
      await formatStream(chunksOf(bytes), {}, { method: 'xml', ...options }, run);
      return Buffer.concat(chunks);
    },
  },
  'xmlwright format': {
    losses: 'formatter',
    options: settings,
    runs: 5,
    give: ({ bytes }, options) => command(['format', ...flagsOf(options)], bytes),
  },
  'xmlwright select': {
    losses: 'select',
    options: someOf({ xpath: [true] }),
    runs: 6,
    give: ({ bytes }, options) => command(['select', ...flagsOf(options), '/*'], bytes),
  },
};
