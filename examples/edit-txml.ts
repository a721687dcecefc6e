// Adds an item to a feed that txml parsed, and writes the feed back.
import { filter, parse } from 'txml/txml';
import { createStringWriter } from 'xmlwright';
import { txmlOptions, writeTxml } from 'xmlwright/txml';

const FEED = `<?xml version="1.0"?>
<rss version="2.0">
  <channel>
    <!-- Newest last. -->
    <link>https://example.org/?a=1&amp;b=2</link>
  </channel>
</rss>`;

const nodes = parse(FEED, txmlOptions);
const [channel] = filter(nodes, (node) => node.tagName === 'channel');
const title = { tagName: 'title', attributes: {}, children: ['Fish & <chips>'] };
channel.children.push({ tagName: 'item', attributes: {}, children: [title] });

const writer = createStringWriter({ indent: 2 });
writeTxml(nodes, writer, txmlOptions);
process.stdout.write(writer.toString());
