import type { WriterOptions } from './writer-options.js';

/** The names in `presets`. */
type PresetName = 'xml' | 'html' | 'html4' | 'xhtml' | 'xhtml1' | 'text' | 'svg' | 'mathml' | 'wml';

function preset(
  method: 'xml' | 'html' | 'xhtml' | 'text',
  mediaType: string,
  doctypePublic?: string,
  doctypeSystem?: string,
): Readonly<WriterOptions> {
  return Object.freeze(doctypePublic ? { method, mediaType, doctypePublic, doctypeSystem } : { method, mediaType });
}

function createPresets(): Readonly<Record<PresetName, Readonly<WriterOptions>>> {
  return Object.freeze({
    xml: preset('xml', 'application/xml'),
    html: preset('html', 'text/html'),
    html4: preset('html', 'text/html', '-//W3C//DTD HTML 4.01//EN', 'http://www.w3.org/TR/html4/strict.dtd'),
    xhtml: preset('xhtml', 'application/xhtml+xml'),
    xhtml1: preset(
      'xhtml',
      'application/xhtml+xml',
      '-//W3C//DTD XHTML 1.0 Strict//EN',
      'http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd',
    ),
    text: preset('text', 'text/plain'),
    svg: preset('xml', 'image/svg+xml', '-//W3C//DTD SVG 1.1//EN', 'http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd'),
    mathml: preset(
      'xml',
      'application/mathml+xml',
      '-//W3C//DTD MathML 2.0//EN',
      'http://www.w3.org/Math/DTD/mathml2/mathml2.dtd',
    ),
    wml: preset('xml', 'text/vnd.wap.wml', '-//WAPFORUM//DTD WML 1.1//EN', 'http://www.wapforum.org/DTD/wml_1.1.xml'),
  });
}

/** Sets of options for common formats. Spread one to change it: `{ ...presets.svg, indent: 2 }`. */
export const presets: Readonly<Record<PresetName, Readonly<WriterOptions>>> = createPresets();
