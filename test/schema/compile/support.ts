import { XMLError } from 'xmlwright';

/** A schema document whose body starts on line 2. XML Schema is its default namespace unless `attributes` has another. */
export function xsd(body: string, attributes = 'targetNamespace="urn:t"'): string {
  return `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" ${attributes}>\n${body}</schema>`;
}

/** The `XMLError` that `run` throws, or `undefined`. Any other error passes on. */
export function faultOf(run: () => unknown): XMLError | undefined {
  try {
    run();
    return undefined;
  } catch (error) {
    if (error instanceof XMLError) return error;
    throw error;
  }
}
