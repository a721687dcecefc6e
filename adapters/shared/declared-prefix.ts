/** The prefix that an attribute of this name declares, or `undefined` if it is not a declaration. */
export function declaredPrefix(name: string): string | undefined {
  if (name.charCodeAt(0) !== 0x78) return undefined;
  if (name === 'xmlns') return '';
  return name.length > 6 && name.startsWith('xmlns:') ? name.slice(6) : undefined;
}
