import type { OutputMethod } from '../../src/index.js';
import { invalidOption } from '../../src/options/option-set.js';
import { WRITER_OPTIONS } from '../../src/options/writer-settings.js';
import { OutputFormat, REGISTERED_METHODS } from './output-format.js';
import { Serializer } from './serializer.js';

/** A serializer that writes XML, whatever method its format names. */
export class XMLSerializer extends Serializer {
  protected override get method(): string {
    return 'xml';
  }
}

/** A serializer that writes HTML, whatever method its format names. */
export class HTMLSerializer extends Serializer {
  protected override get method(): string {
    return 'html';
  }
}

/** A serializer that writes XHTML, whatever method its format names. */
export class XHTMLSerializer extends Serializer {
  protected override get method(): string {
    return 'xhtml';
  }
}

/** A serializer that writes character data alone, whatever method its format names. */
export class TextSerializer extends Serializer {
  protected override get method(): string {
    return 'text';
  }
}

const CLASSES = new Map<string | null, typeof Serializer>([
  ['xml', XMLSerializer],
  ['html', HTMLSerializer],
  ['xhtml', XHTMLSerializer],
  ['text', TextSerializer],
]);

/** Like the four above, it keeps its method when it is given another format. */
function classFor(name: string): typeof Serializer {
  return class extends Serializer {
    protected override get method(): string {
      return name;
    }
  };
}

/** Makes serializers by the name of their method. */
export const SerializerFactory = {
  /** A new serializer for a method or a format. An unknown method is `invalid-option`. */
  getSerializer(methodOrFormat: string | OutputFormat): Serializer {
    const format = methodOrFormat instanceof OutputFormat ? methodOrFormat : new OutputFormat(methodOrFormat);
    const name = format.getMethod() ?? 'xml';
    if (!REGISTERED_METHODS.has(name)) WRITER_OPTIONS.resolve({ method: name });
    return new (CLASSES.get(name) ?? classFor(name))(format);
  },

  /** Gives an output method of your own a name, for `getSerializer` and `OutputFormat.setMethod`. */
  register(name: string, method: OutputMethod): void {
    if (typeof name === 'string' && typeof method === 'function') REGISTERED_METHODS.set(name, method);
    else throw invalidOption('A method needs a name and a function', 'Pass (name, (output) => emitter).');
  },
};
