import { AllGroup } from './all-group.js';
import { Automaton } from './automaton.js';
import type { ContentModel, ContentState, Particle, SchemaElement, Wildcard } from './components.js';

/** The content model of a particle. It is built when first used, since a document needs few of a schema's types. */
export class LazyContentModel implements ContentModel {
  private model: ContentModel | undefined = undefined;

  /** Without a particle, it takes no child. */
  constructor(private readonly particle: Particle | undefined) {}

  get start(): ContentState {
    return (this.model ?? this.build()).start;
  }

  find(namespaceURI: string, localName: string): SchemaElement | Wildcard | undefined {
    return (this.model ?? this.build()).find(namespaceURI, localName);
  }

  findNamesake(localName: string): SchemaElement | undefined {
    return (this.model ?? this.build()).findNamesake(localName);
  }

  private build(): ContentModel {
    const { particle } = this;
    if (particle === undefined) this.model = new AllGroup([], true);
    else if (particle.term.kind === 'all') this.model = new AllGroup(particle.term.particles, particle.min === 0);
    else this.model = new Automaton(particle);
    return this.model;
  }
}
