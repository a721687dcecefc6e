// The parts that the benchmark uses of two packages that ship no types.

declare module 'xml-writer' {
  export default class XMLWriter {
    constructor(indent?: boolean, onText?: (text: string) => void);
    startElement(name: string): this;
    writeAttribute(name: string, value: string): this;
    text(text: string): this;
    writeElement(name: string, text: string): this;
    endElement(): this;
  }
}

declare module 'saxen' {
  type Decode = (text: string) => string;
  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): this;
    on(event: 'text', listener: (text: string, decode: Decode) => void): this;
    parse(text: string): void;
  }
}
