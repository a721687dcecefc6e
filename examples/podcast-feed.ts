// Lists the episodes of a podcast whose feed is not well-formed, and tells of each repair on standard error.
//
//   npx tsx examples/podcast-feed.ts [feed.xml]
import { readFile } from 'node:fs/promises';
import { parseXML } from 'xmlwright';

// A blank before the declaration, bare ampersands, entities and tags of HTML, and a download that was cut off.
const SAMPLE = `
<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0"><channel>
  <title>Nuts & Bolts</title>
  <item>
    <title>Caf&eacute; talk: why 1 < 2</title>
    <description>First line<br>second line</description>
    <enclosure url="https://example.org/1.mp3?source=rss&id=1" length=1024 type="audio/mpeg"/>
    <itunes:duration>31:07</itunes:duration>
  </item>
  <item>
    <title>Q&A</title>
    <enclosure url="https://example.org/2.mp3" type="audio/mpeg"/>
    <description><![CDATA[Your questi`;

// Many feeds use this prefix without declaring it, and some declare another.
const ITUNES = { itunes: 'http://www.itunes.com/dtds/podcast-1.0.dtd' };

const [path] = process.argv.slice(2);
const channel = parseXML(path ? await readFile(path) : SAMPLE, {
  prefixes: ITUNES,
  namespaces: ITUNES,
  recover: ({ line, column, problem }) => console.error(`Repaired ${line}:${column}: ${problem}`),
}).get('channel');

console.log(channel.get('title').text);
for (const item of channel.findAll('item[enclosure]')) {
  const duration = item.find('itunes:duration')?.text ?? 'length unknown';
  console.log(`- ${item.find('title')?.text ?? 'Untitled'} (${duration}): ${item.get('enclosure').attributes.url}`);
}
