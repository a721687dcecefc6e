// MathML in ISO-8859-1, with its DOCTYPE. The charset has "×" but not "π", which becomes a reference.
import { presets, writeXML, xml } from 'xmlwright';

const formula = xml`
  <math xmlns="http://www.w3.org/1998/Math/MathML">
    <mrow>
      <mi>π</mi>
      <mo>×</mo>
      <msup><mi>r</mi><mn>${2}</mn></msup>
    </mrow>
  </math>`;

await writeXML(process.stdout, (writer) => formula.writeTo(writer), {
  ...presets.mathml,
  encoding: 'ISO-8859-1',
  indent: 2,
});
