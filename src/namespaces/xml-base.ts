// The "join-URI-References" function of Canonical XML 1.1 §2.4. Unlike `URL`, it takes a base that is itself relative,
// and it neither escapes nor folds anything.
import { XMLError } from '../errors/errors.js';

/** Each value is joined with all those inside it, and a stranger can have that done for a `SignedInfo`. */
const MOST_BASES = 16;

/** RFC 3986, Appendix B, without the fragment. Each part keeps its delimiter. */
const URI_REFERENCE = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?/;

/** The one value that stands for `xml:base` attributes, given from the outermost on. It may be `''`. */
export function joinBases(bases: readonly string[]): string {
  if (bases.length > MOST_BASES) {
    const problem = `Canonical XML 1.1 would join more than ${MOST_BASES} values of xml:base`;
    throw new XMLError('limit-exceeded', problem, 'Use another canonical form, or reject the document.');
  }
  return bases.reduceRight((reference, base) => resolve(reference, base));
}

/** RFC 3986 §5.2.2. */
function resolve(reference: string, base: string): string {
  const [, scheme, authority, path, query = ''] = URI_REFERENCE.exec(reference) as RegExpExecArray;
  const [, baseScheme = '', baseAuthority = '', givenPath, baseQuery = ''] = URI_REFERENCE.exec(base) as string[];
  if (scheme || authority) return (scheme ?? baseScheme) + (authority ?? '') + removeDotSegments(path) + query;
  const basePath = givenPath === '..' || givenPath.endsWith('/..') ? `${givenPath}/` : givenPath;
  if (path === '') return baseScheme + baseAuthority + basePath + (query || baseQuery);
  const folder = baseAuthority && basePath === '' ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  return baseScheme + baseAuthority + removeDotSegments(path[0] === '/' ? path : folder + path) + query;
}

/** RFC 3986 §5.2.4, but a relative path keeps its leading `..`, and slashes in succession count as one. */
function removeDotSegments(path: string): string {
  const root = path[0] === '/' ? '/' : '';
  const segments = path.split('/');
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') kept.push(segment);
    else if (kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (!root) kept.push(segment);
  }
  const isFolder = kept.length > 0 && /^\.{0,2}$/.test(segments.at(-1) as string);
  return root + kept.join('/') + (isFolder ? '/' : '');
}
