/** A `Name` without getters, against which an end call need not guard. That gains 4% on writing namespaced SAX events. */
export class PlainName {
  readonly prefix = undefined;
  readonly isURIFirst = false;
  constructor(
    readonly namespaceURI: string,
    readonly localName: string,
  ) {}
}
