// The only file that loads PDFKit and resvg. The build makes it one chunk, which is imported when it is first needed.
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { inflateSync } from 'fflate';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { FONT, RASTERISER } from './assets.generated.js';

const unpack = (text: string): Uint8Array =>
  inflateSync(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)));
const font = unpack(FONT);
let rasteriser: Promise<void> | undefined;

function newDocument(size?: [number, number]): PDFKit.PDFDocument {
  // A fixed date keeps the file the same from run to run.
  const options = { size, margin: 0, font: font as unknown as string, info: { CreationDate: new Date(0) } };
  return new PDFDocument(options).registerFont('chart', font as unknown as string);
}

/** The first character of a text that the font has no glyph for. */
export function missingGlyph(text: string): string | undefined {
  const { _font: opened } = newDocument() as unknown as {
    _font: { font: { hasGlyphForCodePoint(code: number): boolean } };
  };
  return [...text].find((letter) => !opened.font.hasGlyphForCodePoint(letter.codePointAt(0) as number));
}

/** One page of this size in points, with the text as text in an embedded font. */
export function toPdf(svg: string, width: number, height: number): Promise<Uint8Array> {
  const document = newDocument([width, height]);
  const parts: Uint8Array<ArrayBuffer>[] = [];
  document.on('data', (part: Uint8Array<ArrayBuffer>) => parts.push(part));
  const ended = new Promise((resolve) => document.on('end', resolve));
  // The page gives the size, and PDFKit refuses the gap of 0 that makes a line solid.
  const drawing = svg.replace(/ width="[^"]*" height="[^"]*"/, '').replaceAll(' stroke-dasharray="1,0"', '');
  drawSvg(document, drawing, 0, 0, { width, height, assumePt: true, fontCallback: () => 'chart' });
  document.end();
  return ended.then(async () => new Uint8Array(await new Blob(parts).arrayBuffer()));
}

export async function toPng(svg: string, pixelsWide: number): Promise<Uint8Array> {
  await (rasteriser ??= initWasm(unpack(RASTERISER) as BufferSource));
  const image = new Resvg(svg, {
    fitTo: { mode: 'width', value: pixelsWide },
    dpi: 96,
    font: { fontBuffers: [font], defaultFontFamily: 'Arimo', sansSerifFamily: 'Arimo' },
  });
  const rendered = image.render();
  try {
    return rendered.asPng();
  } finally {
    rendered.free();
    image.free();
  }
}
