// Turns loose HTML into XHTML, without its scripts.
import { JSDOM } from 'jsdom';
import { serializeDOM } from 'xmlwright/dom';

const { document } = new JSDOM(`<!doctype html><title>Q&A</title>
<p>One<br>two<script>track()</script><p><input type=checkbox checked>`).window;

const filter = (node: Node): 'reject' | 'accept' => (node.nodeName === 'SCRIPT' ? 'reject' : 'accept');
process.stdout.write(serializeDOM(document, { method: 'xhtml', indent: 2, filter }));
