// The parts that the benchmark uses of the packages that ship no types.

declare module 'xml-writer' {
  export default class XMLWriter {
    constructor(indent?: boolean | string, onText?: (text: string) => void);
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
    on(event: 'cdata', listener: (text: string) => void): this;
    parse(text: string): void;
  }
}

declare module 'easysax' {
  export default class EasySax {
    on(event: 'startNode', listener: (name: string, attributes: () => Record<string, string> | boolean) => void): void;
    on(event: 'textNode' | 'cdata' | 'error', listener: (text: string) => void): void;
    parse(text: string): void;
  }
}
