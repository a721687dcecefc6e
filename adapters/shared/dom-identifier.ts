/** An identifier of a DOM's DOCTYPE, without the quotes that xmldom keeps around it. A DOM has `''` for none. */
export function domIdentifier(given: string | null | undefined): string | undefined {
  return given ? given.replace(/^(["'])(.*)\1$/s, '$2') : undefined;
}
