const copied = (copy) => `{ const writer = main.createStringWriter(); ${copy}; return writer.toString(); }`;

/** What each use below gives. */
export const USE_RESULT = '<a>é</a>';

/**
 * A small real use of each entry point, as the source of a function of `main` and `entry`, the modules. All but those
 * of `xmlwright/node` and `xmlwright/signature` run on any platform.
 */
export const ENTRY_USES = Object.fromEntries(
  Object.entries({
    xmlwright: copied('main.copyAll(main.createReader(main.xml`<a>é</a>`.toString()), writer)'),
    'xmlwright/node': `{
      const fs = process.getBuiltinModule('fs');
      await entry.writeXMLFile('a.xsd', (writer) => main.xml\`<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>\`.writeTo(writer));
      const schema = await entry.loadSchema('a.xsd');
      await entry.writeXMLFile('a.xml', (writer) => writer.writeElement('a', 'old'));
      await entry.editXMLFile('a.xml', (document) => document.root.setText('é'));
      const text = fs.readFileSync('a.xml', 'utf8');
      return schema.validate(text)[0]?.message ?? text;
    }`,
    'xmlwright/object': "entry.stringifyObject(entry.parseObject('<a>é</a>'))",
    'xmlwright/edit':
      "{ const document = entry.editXML('<a>old</a>'); document.root.setText('é'); return document.toString(); }",
    'xmlwright/schema': `{
      const schema = entry.compileSchema('<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="token"/></schema>');
      if (!(schema.validate('<b/>')[0] instanceof main.XMLError)) throw new Error('The fault was not found');
      const text = main.createStringWriter().writeElement('a', 'é').toString();
      return schema.validate(text)[0]?.message ?? text;
    }`,
    'xmlwright/compare': `entry.compareXML('<r><a>&#233;</a></r>', '<r/>')[0].actual`,
    'xmlwright/schematron': `entry.compileSchematron(
      '<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern><rule context="a"><assert test="b">&lt;a><value-of select="."/>&lt;/a></assert></rule></pattern></schema>',
    ).validate('<a>é</a>')[0].problem`,
    'xmlwright/signature': `{
      const { privateKey, publicKey } = process.getBuiltinModule('crypto').generateKeyPairSync('ec', { namedCurve: 'P-256' });
      const signed = await entry.signXML('<a>é</a>', { key: privateKey });
      return (await entry.verifyXML(signed, { keys: [publicKey] })).element.toString();
    }`,
    'xmlwright/xpath':
      "entry.compileXPath('//a[. = $b]').evaluate('<r><a>e</a><a>é</a></r>', { b: 'é' })[0].toString()",
    'xmlwright/sax': copied("entry.parseSAX('<a>é</a>', new entry.SAX2XMLStreamWriter(writer))"),
    'xmlwright/dom': `entry.serializeDOM({
      nodeType: 1, nodeName: 'a', localName: 'a', namespaceURI: null, prefix: null, attributes: [], nextSibling: null,
      get firstChild() { return { nodeType: 3, data: 'é', nodeValue: 'é', parentNode: this, nextSibling: null }; },
    })`,
    'xmlwright/txml': copied("entry.copyWithTxml('<a>é</a>', writer)"),
    'xmlwright/fast-xml-parser': copied("entry.copyWithFastXML('<a>é</a>', writer)"),
    'xmlwright/serializer': `{
      const serializer = new entry.XMLSerializer();
      const handler = serializer.asContentHandler();
      handler.startDocument();
      handler.startElement('', 'a', 'a', []);
      handler.characters('é');
      handler.endElement('', 'a', 'a');
      handler.endDocument();
      return serializer.toString();
    }`,
  }).map(([specifier, body]) => [
    specifier,
    `async (main, entry) => (await (async () => ${body})()).replace(/^<\\?xml.*?>\\s*/, '')`,
  ]),
);
