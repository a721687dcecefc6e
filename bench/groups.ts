import { ADAPTERS } from './groups/adapters.js';
import { COMPARING } from './groups/comparing.js';
import { EDITING } from './groups/editing.js';
import type { Group } from './groups/group.js';
import { READING } from './groups/reading.js';
import { RULES } from './groups/rules.js';
import { SCHEMAS } from './groups/schemas.js';
import { SIGNATURES } from './groups/signatures.js';
import { SMALL_DOCUMENTS } from './groups/small-documents.js';
import { TYPED_OBJECTS } from './groups/typed-objects.js';
import { WRITING } from './groups/writing.js';

/** The groups of the default run, by the name that selects them. */
export const GROUPS: Readonly<Record<string, Group>> = {
  ...WRITING,
  ...ADAPTERS,
  ...READING,
  ...SMALL_DOCUMENTS,
  ...EDITING,
  ...COMPARING,
  ...SIGNATURES,
  ...SCHEMAS,
  ...TYPED_OBJECTS,
  ...RULES,
};
