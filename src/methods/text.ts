import type { EmitterChecks } from '../contracts/emitter.js';
import { METHODS } from '../contracts/methods.js';
import { quote, XMLError } from '../errors/errors.js';
import type { Settings } from '../options/writer-options.js';
import type { Output } from '../output/output.js';
import { completeEmitter } from '../wrappers/forwarding.js';
import { XML_DIALECT } from './dialect.js';
import { checkEncodable } from './encoding-checks.js';
import { Markup } from './markup.js';
import type { Method } from './method.js';

/** The text method: character data alone, not escaped. */
export function createTextMethod(output: Output, settings: Settings): Method {
  const markup = new Markup(output, settings, XML_DIALECT);
  const write = (text: string): void => markup.literal(text);
  const check = (_context: unknown, text: string): void => checkEncodable(text, output.charset, 'plain text');
  const checks: EmitterChecks<void> = {
    text: check,
    raw: check,
    entityReference: (context, name, text) => check(context, requireEntityText(name, text, 'text')),
  };
  const emitter = completeEmitter({
    startDocument: ({ version }) => markup.begin(version),
    text: write,
    cdata: write,
    raw: write,
    entityReference: (_name, text) => write(text as string),
  });
  return { emitter, checks, traits: METHODS.text };
}

/** The text of an entity, for a method whose output has no entity declarations. */
export function requireEntityText(name: string, text: string | undefined, method: string): string {
  if (text !== undefined) return text;
  throw new XMLError(
    'invalid-content',
    `The ${method} method cannot write the entity ${quote(name)}, which is not known to be plain text`,
    'Write its content in place of the reference.',
  );
}
