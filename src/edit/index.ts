export { editXML } from './edit-xml.js';
export type { EditableDocument, EditableElement, EditContent, EditOptions } from './editable.js';
