import type { Lines } from '../../contracts/internal-cursor.js';
import type { EventType, ReaderDoctype, ReaderLocation } from '../../contracts/xml-reader.js';
import type { NavigatorNode } from '../../navigator/node.js';
import type { ReaderSettings } from '../../options/reader-options.js';
import type { Declaration } from '../../syntax/xml-declaration.js';
import type { AttributeList } from './attribute-list.js';
import type { Entities } from './entities.js';
import type { TableName } from './name-table.js';
import type { OpenElements } from './open-elements.js';

/** Where an event stands, besides its position. */
export interface EventPlace {
  readonly lines: Lines;
  readonly endLocation: ReaderLocation;
  readonly isFromEntity: boolean;
  /** The event as it is written, or `''` where it was repaired. */
  readonly markup: string;
}

/** Where a cursor gets its events: the tokenizer, the recovery that steers it, or the walker. */
export interface EventSource {
  /** Whether `next` has the text that it needs. */
  readonly isReady: boolean;
  readonly place: EventPlace;
  next(): EventType;
}

/** What a cursor shows: the fields that the tokenizer or the walker fills in for each event. */
export interface CurrentEvent {
  readonly name: TableName;
  readonly text: string;
  /** At a start or end tag, whether it is `<a/>`. */
  readonly isEmptyElement: boolean;
  /** At an entity reference, whether `text` is what it stands for. */
  readonly hasEntityText: boolean;
  readonly position: number;
  /** Whether the last event has been given. */
  readonly isFinished: boolean;
  readonly attributes: AttributeList;
  readonly elements: OpenElements;
  readonly declaration: Declaration;
  readonly doctype: ReaderDoctype | undefined;
  /** The name of the encoding, unless the input is strings. */
  readonly encoding: string | undefined;
  readonly settings: ReaderSettings;
  /** The node that the event comes from, where the input is one. */
  readonly node?: NavigatorNode;

  takeIndentation(): string;
  takeText(isWanted: boolean): string;

  // The rest is about written markup, which only the tokenizer has.

  readonly entities?: Entities;
  skipIndentation?(): void;
  offsetAt?(index: number): number;
}
