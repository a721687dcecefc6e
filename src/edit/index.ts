export { editXML } from './edit-xml.js';
export type {
  EditableDocument,
  EditableElement,
  EditableNode,
  EditContent,
  EditOptions,
  EditPlace,
} from './editable.js';
