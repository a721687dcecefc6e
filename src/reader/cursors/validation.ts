import type { InternalCursor } from '../../contracts/internal-cursor.js';
import {
  CREATE_VALIDATOR,
  type PrefixResolver,
  type Validator,
  type ValidatorSource,
  validatedTagOf,
} from '../../contracts/validator.js';
import type { EventType } from '../../contracts/xml-reader.js';
import { XMLError } from '../../errors/errors.js';

/** Shows the events of a cursor to the validator of the option `schema`. */
export class Validation implements PrefixResolver {
  private validator: Validator;

  constructor(
    private readonly cursor: InternalCursor,
    private readonly schema: ValidatorSource,
  ) {
    this.validator = schema[CREATE_VALIDATOR]();
  }

  uriOf(prefix: string): string | undefined {
    return this.cursor.getNamespaceURI(prefix) ?? (prefix === '' ? '' : undefined);
  }

  /** Throws if the current event makes the document invalid. */
  check(type: EventType): void {
    try {
      this.show(type);
    } catch (error) {
      throw error instanceof XMLError ? this.cursor.located(error) : error;
    }
  }

  private show(type: EventType): void {
    const { cursor, validator } = this;
    if (type === 'startElement') validator.startElement(validatedTagOf(cursor), this);
    else if (type === 'endElement') validator.endElement(this);
    else if (type === 'characters' || type === 'cdata' || type === 'entityReference') {
      const text = cursor.contentText();
      if (text !== '') validator.text(text);
    } else if (type === 'doctype') {
      for (const declaration of cursor.doctype?.declarations ?? []) {
        if (declaration.type === 'entity' && declaration.notationName) validator.unparsedEntity(declaration.name);
      }
    } else if (type === 'endDocument') {
      validator.endDocument();
      this.validator = this.schema[CREATE_VALIDATOR]();
    }
  }
}
