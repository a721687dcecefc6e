// The Schematron Validation Report Language (ISO Schematron, Annex D).
import type { StringWriter } from '../../contracts/xml-stream-writer.js';
import { collapse } from '../../datatypes/white-space.js';
import { createStringWriter } from '../../writer/string-writer.js';
import type { RuleSet } from '../compile/rule-set.js';
import type { Rule } from '../compile/rules.js';
import type { SourceElement } from '../source/source-element.js';
import type { Finding, Listener } from './fire-rules.js';
import { Places } from './places.js';

const SVRL_NAMESPACE = 'http://purl.oclc.org/dsdl/svrl';

type Attributes = Record<string, string | undefined>;

/** Collects all that the rules do, since a report has it pattern by pattern, and not in document order. */
export class Report implements Listener {
  readonly isDone = false;
  private readonly byPattern = new Map<SourceElement, (Rule | Finding)[]>();
  private readonly places = new Places();

  constructor(private readonly ruleSets: readonly RuleSet[]) {
    for (const { patterns } of ruleSets) for (const pattern of patterns) this.byPattern.set(pattern, []);
  }

  takes(): boolean {
    return true;
  }

  fired(rule: Rule): void {
    this.byPattern.get(rule.owner)?.push(rule);
  }

  found(finding: Finding): void {
    // The grammar has every finding under a rule, also where its context failed.
    if (!finding.assertion) this.fired(finding.rule);
    this.byPattern.get(finding.rule.owner)?.push(finding);
  }

  toString(): string {
    // A message can quote a character that only XML 1.1 has.
    const writer = createStringWriter({ indent: 2, prefixes: { svrl: SVRL_NAMESPACE }, invalidCharacters: 'replace' });
    const [{ source, phase }] = this.ruleSets;
    writer.writeStartDocument();
    start(writer, 'schematron-output', { title: titleOf(source), phase, schemaVersion: source.token('schemaVersion') });
    for (const [prefix, uri] of new Map(this.ruleSets.flatMap(({ namespaces }) => [...namespaces]))) {
      start(writer, 'ns-prefix-in-attribute-values', { prefix, uri }).writeEndElement();
    }
    for (const [pattern, events] of this.byPattern) {
      const name = titleOf(pattern) ?? pattern.token('name');
      start(writer, 'active-pattern', { ...copied(pattern, 'id', 'role'), name }).writeEndElement();
      for (const event of events) {
        if ('node' in event) this.writeFinding(writer, event);
        else start(writer, 'fired-rule', copied(event.source, 'id', 'context', 'role', 'flag')).writeEndElement();
      }
    }
    return writer.writeEndDocument().toString();
  }

  private writeFinding(writer: StringWriter, { rule, assertion, node, text, diagnostics, failure }: Finding): void {
    const { source } = assertion ?? rule;
    start(writer, assertion?.isReport && !failure ? 'successful-report' : 'failed-assert', {
      ...copied(source, 'id'),
      test: source.token(assertion ? 'test' : 'context'),
      location: this.places.location(node),
      ...(failure ? { flag: 'fatal' } : copied(source, 'role', 'flag', 'see')),
    });
    for (const [index, diagnostic] of diagnostics.entries()) {
      const { source } = (assertion as NonNullable<typeof assertion>).diagnostics[index];
      start(writer, 'diagnostic-reference', { diagnostic: source.token('id') });
      start(writer, 'text', copied(source, 'xml:lang')).writeCharacters(diagnostic).writeEndElement().writeEndElement();
    }
    start(writer, 'text', copied(source, 'xml:lang')).writeCharacters(text).writeEndElement().writeEndElement();
  }
}

function start(writer: StringWriter, localName: string, attributes: Attributes): StringWriter {
  writer.writeStartElement(SVRL_NAMESPACE, localName);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) writer.writeAttribute(name, value);
  return writer;
}

function copied(source: SourceElement, ...names: string[]): Attributes {
  return Object.fromEntries(names.map((name) => [name, source.token(name)]));
}

function titleOf({ element }: SourceElement): string | undefined {
  const title = element.find('*:title');
  return title && collapse(title.text);
}
