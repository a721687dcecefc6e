// Indented Fibonacci numbers, streamed to standard output.
import { writeXML } from 'xmlwright';

await writeXML(
  process.stdout,
  (writer) => {
    writer.writeStartDocument().writeStartElement('Fibonacci_Numbers');
    for (let index = 1, [low, high] = [1n, 1n]; index <= 10; index++, [low, high] = [high, low + high]) {
      writer.writeElement('fibonacci', low, { index });
    }
    writer.writeEndDocument();
  },
  { indent: 2 },
);
