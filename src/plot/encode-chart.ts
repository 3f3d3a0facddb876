import { InputError } from '../input/error.js';
import { readChoice, readNumber, readText } from '../input/fields.js';
import { optional, readFields } from '../input/records.js';
import { crc32 } from '../io/arrays/checksums.js';
import { joinBytes } from '../io/arrays/stored-array.js';

const DPI = { wanted: 'a number from 30 to 2400', accepts: (x: number) => x >= 30 && x <= 2400 };
const MOST_PIXELS = 1e8;
/** The bytes of a PNG file's signature and header. */
const HEADER_BYTES = 33;

/** The formats that a chart can be saved in. */
export type ChartFormat = 'svg' | 'pdf' | 'png';
export const CHART_FORMATS: readonly ChartFormat[] = ['svg', 'pdf', 'png'];

/** What {@link encodeChart} takes. */
export interface EncodeChartOptions {
  /** For PNG: pixels an inch. Default 600 for the print style, and 192 for the screen's. */
  readonly dpi?: number;
}

/** The PNG file with its resolution noted, so that a document places it at its true size. */
function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode('pHYs'), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / 0.0254));
  chunk[16] = 1;
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  return joinBytes([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)]);
}

/**
 * One of this library's charts as the bytes of a file. A PDF is a vector drawing with its font embedded.
 *
 * @throws `InputError` if a PDF or PNG would need a character outside the Latin, Greek and Cyrillic alphabets.
 */
export async function encodeChart(
  svg: string,
  format: ChartFormat,
  options: EncodeChartOptions = {},
): Promise<Uint8Array> {
  const given = readFields(options, 'options', {
    dpi: optional((value, path) => readNumber(value, path, DPI)),
  });
  const size = /^<svg[^>]* width="([\d.]+)(in)?" height="([\d.]+)(?:in)?"/.exec(readText(svg, 'svg'));
  if (!size)
    throw new InputError('invalid-value', 'svg', 'is not a chart; pass the text that a chart function gave');
  if (readChoice(format, 'format', CHART_FORMATS) !== 'png' && given.dpi !== undefined)
    throw new InputError(
      'invalid-value',
      'options.dpi',
      `is for PNG, and a ${format.toUpperCase()} has no pixels; leave it out`,
    );
  if (format === 'svg') return new TextEncoder().encode(svg);
  const [width, height] = [size[1], size[3]].map((length) => Number(length) / (size[2] ? 1 : 96));
  const { dpi = size[2] ? 600 : 192 } = given;
  if (format === 'png' && width * height * dpi * dpi > MOST_PIXELS)
    throw new InputError(
      'too-large',
      'options.dpi',
      `would give over ${MOST_PIXELS / 1e6} million pixels; lower it`,
    );
  const { missingGlyph, toPdf, toPng } = await import('./renderers.js');
  const missing = missingGlyph(svg.replace(/<[^>]*>/g, ''));
  if (missing !== undefined)
    throw new InputError(
      'unsupported',
      'format',
      `the font of PDF and PNG charts has no "${missing}"; reword that label, or save as SVG`,
    );
  return format === 'pdf'
    ? toPdf(svg, 72 * width, 72 * height)
    : withResolution(await toPng(svg, Math.round(width * dpi)), dpi);
}
