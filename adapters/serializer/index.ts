export { OutputFormat } from './output-format.js';
export { SerializationHandler } from './serialization-handler.js';
export { type DOMSerializer, Serializer } from './serializer.js';
export { HTMLSerializer, SerializerFactory, TextSerializer, XHTMLSerializer, XMLSerializer } from './serializers.js';
