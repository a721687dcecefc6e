// Reads rule files, and puts in what they include (ISO Schematron §5.4.3, §5.4.4). It opens nothing itself: it asks
// its caller, which may answer at once or later.
import type { XMLTreeElement } from '../../elements/xml-element.js';
import { quote, XMLError } from '../../errors/errors.js';
import { ANY_ELEMENT, type NavigatorNode } from '../../navigator/node.js';
import { readerSettings } from '../../options/reader-options.js';
import { openInput } from '../../reader/cursors/open-input.js';
import { joinLocation, normalizeLocation } from '../../sources/locations.js';
import type { DocumentRequest, LocatedContent, Requests, Unread } from '../../sources/sources.js';
import { readDocument } from '../../tree/read-document.js';
import { type Budget, checkLimit } from '../limits.js';
import { SCHEMATRON_NAMESPACE, SourceElement } from './source-element.js';

/** A file that was read. */
export interface ReadFile {
  readonly file: LocatedContent;
  readonly document: NavigatorNode;
}

/** Reads a rule file, or a document that a rule names. A fault in it is a fault of the rules. */
export function readFile(file: LocatedContent): ReadFile {
  try {
    const settings = { ...readerSettings(), advisesRecover: false };
    return { file, document: readDocument(openInput(file.content, settings, 'compileSchematron')) };
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    const { code, problem, line, column } = error;
    const details = { source: file.location, line, column, cause: error };
    throw new XMLError(code === 'limit-exceeded' ? code : 'invalid-schema', problem, 'Correct that file.', details);
  }
}

/** The request for the file that `reference` names in `from`. */
export function requestFor({ location: base }: LocatedContent, reference: string): DocumentRequest {
  return { reference, base, location: joinLocation(base, reference), namespace: '', isImport: false };
}

/** The files of the rule sets of one call. Each is read once. */
export class RuleFiles {
  /** Each reference that led to a file. */
  readonly references: { from: LocatedContent; reference: string; to: LocatedContent }[] = [];
  private readonly byLocation = new Map<string, ReadFile | Unread>();
  private readonly read = new Map<LocatedContent, ReadFile>();
  private readonly roots: SourceElement[];
  /** The elements that are being included, outermost first. */
  private readonly including: XMLTreeElement[] = [];

  constructor(
    sources: readonly LocatedContent[],
    private readonly budget: Budget,
  ) {
    this.roots = sources.map((file) => new SourceElement(rootOf(this.open(file)), file));
  }

  /** The `schema` element of each source. One that is no schema is there only for the others to refer to. */
  *readSchemas(): Requests<SourceElement[]> {
    const schemas = this.roots.filter(({ name }) => name === 'schema');
    for (const schema of schemas) yield* this.fill(schema, 0);
    return schemas;
  }

  /** Once all is read: refuses a source that is no rule set, and that none refers to. */
  checkAllUsed(): void {
    for (const root of this.roots) {
      if (root.name === 'schema' || this.references.some(({ to }) => to === root.file)) continue;
      const { name, namespaceURI } = root.element;
      const problem = `The root of a rule set must be Schematron's schema, not ${quote(name)} in ${namespaceURI || 'no namespace'}`;
      throw root.fault(problem, `Give the .sch file that includes the others, with schema in ${SCHEMATRON_NAMESPACE}.`);
    }
  }

  /** The file that `reference` leads to from `from`, or why the caller does not have it. */
  *follow(from: LocatedContent, reference: string): Requests<ReadFile | Unread> {
    if (reference === '') return this.read.get(from) as ReadFile;
    const request = requestFor(from, reference);
    const key = normalizeLocation(request.location);
    let found = this.byLocation.get(key);
    if (found === undefined) {
      const answer = yield request;
      found = 'content' in answer ? this.open(answer) : answer;
      this.byLocation.set(key, found);
    }
    if ('file' in found) this.references.push({ from, reference, to: found.file });
    return found;
  }

  private open(file: LocatedContent): ReadFile {
    const read = readFile(file);
    this.read.set(file, read);
    if (file.location !== undefined) this.byLocation.set(normalizeLocation(file.location), read);
    return read;
  }

  /** Gives `parent` the content of the element that it was read from, or of `from`. */
  private *fill(parent: SourceElement, depth: number, from = parent): Requests<void> {
    checkLimit('nesting', depth, from);
    for (const child of from.element.children) {
      if (typeof child === 'string') parent.content.push(child);
      else yield* this.add(parent, new SourceElement(child, from.file), depth + 1);
    }
  }

  private *add(parent: SourceElement, child: SourceElement, depth: number): Requests<void> {
    this.budget.spend('elements', 1, child);
    if (child.name !== 'include' && (child.name !== 'extends' || child.attributes.href === undefined)) {
      parent.content.push(child);
      if (child.element.children.length > 0) yield* this.fill(child, depth);
      return;
    }
    checkLimit('nesting', depth, child);
    const target = yield* this.targetOf(child);
    this.including.push(target.element);
    if (child.name === 'extends' || target.name === 'schema') yield* this.fill(parent, depth, target);
    else yield* this.add(parent, target, depth + 1);
    this.including.pop();
  }

  private *targetOf(referrer: SourceElement): Requests<SourceElement> {
    this.budget.spend('includes', 1, referrer);
    const href = referrer.required('href');
    const [reference, id] = href.split('#');
    const read = yield* this.follow(referrer.file, reference);
    if ('reason' in read) throw referrer.fault(`${quote(href)} was not read, since ${read.reason}`, read.advice);
    const element = id ? rootOf(read).find(['//*[@id=$1]', id]) : rootOf(read);
    if (!element) throw referrer.fault(`${quote(reference)} has nothing with the id ${quote(id)}`, 'Correct the id.');
    if (this.including.includes(element)) throw referrer.fault(`${quote(href)} includes itself`, 'Break the circle.');
    const target = new SourceElement(element, read.file);
    if (target.name === undefined && referrer.element.parent?.localName !== 'let') {
      throw referrer.fault(`${quote(href)} is not Schematron`, `Its element must be in ${SCHEMATRON_NAMESPACE}.`);
    }
    return target;
  }
}

function rootOf({ document }: ReadFile): XMLTreeElement {
  return document.firstElement(ANY_ELEMENT)?.toItem() as unknown as XMLTreeElement;
}
