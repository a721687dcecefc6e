import { XMLError } from '../../errors/errors.js';

/** What a schema compiles in spite of: locations that were not read, and faults that `lenient` lets through. */
export class Warnings {
  private readonly byMessage = new Map<string, XMLError>();

  constructor(readonly isLenient: boolean) {}

  /** Each once, though a group or a document can be checked for several uses. */
  get all(): readonly XMLError[] {
    return Object.freeze([...this.byMessage.values()]);
  }

  add(warning: XMLError): void {
    this.byMessage.set(warning.message, warning.at({ severity: 'warning' }));
  }

  /** Takes a fault that common validators let through, and throws it unless the schema is lenient. */
  tolerate(fault: XMLError): void {
    const { code, problem, advice, source, line, column } = fault;
    if (this.isLenient) this.add(fault);
    else {
      const cure = `${advice} To take the schema as it is, set the option lenient (--lenient).`;
      throw new XMLError(code, problem, cure, { source, line, column });
    }
  }
}
