import { XMLError } from '../syntax/errors.js';
import type { TemplateShape } from './filled-template.js';
import { parseTemplate } from './parse-template.js';
import { PlainTemplate } from './plain-template.js';

/** The engine passes the same array each time that it evaluates a call site. */
const shapes = new WeakMap<TemplateStringsArray, TemplateShape>();

/** The static parts of a call site, parsed once. */
export function shapeOf(strings: TemplateStringsArray): TemplateShape {
  return shapes.get(strings) ?? learnShape(strings);
}

function learnShape(strings: TemplateStringsArray): TemplateShape {
  // Called with a string, it would take the values in that string for markup.
  if (!Array.isArray(strings) || !Array.isArray(strings.raw)) {
    throw new XMLError(
      'invalid-value',
      'xml is a template tag, not a function',
      'Write xml`<a/>`, without parentheses.',
    );
  }
  const nodes = parseTemplate(strings);
  const shape = { nodes, plain: PlainTemplate.of(nodes) };
  shapes.set(strings, shape);
  return shape;
}
