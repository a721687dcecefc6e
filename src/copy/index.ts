export { copyAll, copyElement, copyEvent, type PipeOptions, pipeXML } from './copy.js';
export { writeEvent } from './write-event.js';
