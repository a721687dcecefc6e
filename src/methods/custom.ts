import type { Emitter } from '../contracts/emitter.js';
import { OWN_METHOD } from '../contracts/methods.js';
import { quote, XMLError } from '../errors/errors.js';
import type { OutputMethod, Settings } from '../options/writer-options.js';
import type { Output } from '../output/output.js';
import { completeEmitter } from '../wrappers/forwarding.js';
import { combineChecks } from './combine-checks.js';
import { canEncode, XML_DIALECT } from './dialect.js';
import { EncodingChecks } from './encoding-checks.js';
import { Markup } from './markup.js';
import { type Method, XML_LAYOUT } from './method.js';

/** A user's emitter as a method. Nothing says that it keeps the DOCTYPE, so it is given defaulted attributes. */
export function methodOfEmitter(emitter: Emitter): Method {
  if (typeof emitter !== 'object' || emitter === null) {
    throw new XMLError(
      'invalid-option',
      `An emitter cannot be ${quote(emitter)}`,
      'Give an object with event methods.',
    );
  }
  return { emitter: completeEmitter(emitter), checks: emitter.checks ?? {}, traits: OWN_METHOD, layout: XML_LAYOUT };
}

/** A user's output method, over `output`. */
export function createCustomMethod(output: Output, settings: Settings, create: OutputMethod): Method {
  const markup = new Markup(output, settings, XML_DIALECT);
  const method = methodOfEmitter(
    create({
      write: (text) => markup.literal(`${text}`),
      writeText: (text) => markup.text(`${text}`),
      writeAttributeValue: (value) => markup.attributeValue(`${value}`),
      canEncode: (codePoint) => canEncode(output.charset, codePoint),
    }),
  );
  const { emitter } = method;
  return {
    ...method,
    checks: combineChecks(new EncodingChecks(output), method.checks),
    emitter: {
      ...emitter,
      startDocument(declaration, declared) {
        markup.begin(declaration.version);
        emitter.startDocument(declaration, declared);
      },
    },
  };
}
