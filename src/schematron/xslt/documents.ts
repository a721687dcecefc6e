import { quote } from '../../errors/errors.js';
import type { NavigatorNode } from '../../navigator/node.js';
import type { DocumentRequest, LocatedContent, Requests } from '../../sources/sources.js';
import { dynamicError } from '../../xpath/errors.js';
import type { Evaluation } from '../run/evaluation.js';
import { type RuleFiles, readFile, requestFor } from '../source/includes.js';

/** Gives a document that a rule asks for while it runs. */
export type LateResolver = (request: DocumentRequest) => LocatedContent | undefined;

/** The documents of `document` and `doc`. Those that a literal names are read with the rules, and kept with them. */
export class Documents {
  /** By the rule file, and the reference in it. */
  private readonly named = new Map<LocatedContent, Map<string, NavigatorNode | undefined>>();

  constructor(private readonly resolve: LateResolver | undefined) {}

  /** Notes that a literal in a rule file names a document. */
  expect(file: LocatedContent, reference: string): void {
    this.named.set(file, (this.named.get(file) ?? new Map()).set(reference, undefined));
  }

  /** Reads all that `expect` was told of. One that is not there is a fault only of a rule that comes to need it. */
  *readNamed(files: RuleFiles): Requests<void> {
    for (const [file, documents] of this.named) {
      for (const reference of documents.keys()) {
        const read = yield* files.follow(file, reference);
        if ('document' in read) documents.set(reference, read.document);
      }
    }
  }

  find(file: LocatedContent, reference: string, evaluation: Evaluation): NavigatorNode | undefined {
    const named = this.named.get(file);
    if (named?.has(reference)) return named.get(reference);
    const request = requestFor(file, reference);
    const { location } = request;
    const resolved = evaluation.kept(this, () => new Map<string, NavigatorNode | undefined>());
    if (!resolved.has(location)) {
      const found = this.resolve?.(request);
      resolved.set(location, found && readFile(found).document);
    }
    return resolved.get(location);
  }

  open(file: LocatedContent, reference: string, evaluation: Evaluation): NavigatorNode {
    const found = this.find(file, reference, evaluation);
    if (found) return found;
    const advice = 'loadSchematron reads the files that a literal names by relative path. Give others by resolve.';
    throw dynamicError('FODC0002', `The document ${quote(reference)} cannot be read`, advice);
  }
}
