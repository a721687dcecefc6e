// Locations are URI references (RFC 3986), but a base may be relative too, which `URL` does not take.

// A scheme has two letters or more here, since one letter is a Windows drive.
const ORIGIN = /^(?:[a-z][a-z0-9+.-]+:)?(?:\/\/[^/?#]*)?/i;

/** Whether `reference` is a path that goes on from the document that has it. */
export function isRelativePath(reference: string): boolean {
  return !/^(?:[a-z][a-z0-9+.-]*:|[/\\])/i.test(reference);
}

/** Where `reference` leads from a document at `base`. */
export function joinLocation(base: string | undefined, reference: string): string {
  if (/^[a-z][a-z0-9+.-]*:/i.test(reference)) return reference;
  const from = base ?? '';
  const [origin] = ORIGIN.exec(from) as RegExpExecArray;
  if (reference.startsWith('//')) return origin.slice(0, origin.indexOf(':') + 1) + reference;
  if (reference.startsWith('/')) return origin + removeDots(reference);
  if (reference === '') return from;
  const path = origin === '' ? from.replaceAll('\\', '/') : from.slice(origin.length).replace(/[?#].*/s, '');
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  return origin + removeDots((folder || (origin.includes('//') ? '/' : '')) + reference);
}

/** `location` as `joinLocation` would spell it, so that `./a.xsd` and `a.xsd` are one document. */
export function normalizeLocation(location: string): string {
  return joinLocation(undefined, location.replaceAll('\\', '/'));
}

function removeDots(path: string): string {
  const kept: string[] = [];
  for (const segment of path.split('/')) {
    const last = kept.at(-1);
    if (segment === '.') continue;
    if (segment !== '..' || last === undefined || last === '..') kept.push(segment);
    else if (last !== '' || kept.length > 1) kept.pop();
  }
  return kept.join('/');
}
