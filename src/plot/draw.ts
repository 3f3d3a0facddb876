import type { Config, TopLevelSpec } from 'vega-lite';
import { InputError } from '../input/error.js';
import type { Axis } from './axes.js';
import { FONT, FONT_SIZE, Legend, type Size } from './legend.js';
import type { ChartOptions } from './options.js';
import type { Series } from './series.js';
import { wrapped } from './text.js';
import type { Rendering } from './vega.js';

/** A Vega-Lite view, without its size and the settings that all charts share. */
export interface Panel {
  /** Its height over its width, on screen. */
  readonly aspect: number;
  /** Whether that ratio is part of its meaning, as in a map. */
  readonly keepsAspect?: boolean;
  readonly caption?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly view: Readonly<Record<string, unknown>> & { readonly encoding?: object };
}

/** The usual aspects: of a chart's only panel, and of one among several. */
export const ASPECT = { single: 0.65, stacked: 0.33 };

const SCREEN_WIDTH = 520;
const COLUMN_IN = 3.5;
/** A printed chart is drawn at 108 pixels an inch, which makes its text 8 pt. */
const PIXELS_IN_INCH = (72 * FONT_SIZE) / 8;
/** A narrow panel needs to be taller for its width. */
const PRINT_STRETCH = 1.15;
/** The legend may push the curves into no less than this share of the frame's height. */
const LEAST_SHARE = 0.45;

function configOf({ style, xRange, yRange }: ChartOptions): Config {
  const isPrint = style === 'print';
  const [ink, titleSize] = isPrint ? ['#000', FONT_SIZE] : ['#888', FONT_SIZE + 1];
  return {
    font: FONT,
    background: 'white',
    padding: isPrint ? 2 : 12,
    aria: false,
    view: { stroke: ink, strokeWidth: isPrint ? 0.8 : 1, strokeForeground: true },
    title: { fontSize: titleSize, offset: isPrint ? 4 : 10 },
    axis: {
      labelFontSize: FONT_SIZE,
      titleFontSize: titleSize,
      titleFontWeight: 'normal',
      titlePadding: isPrint ? 4 : 8,
      gridColor: '#e0e0e0',
      gridWidth: 0.7,
      domain: false,
      tickColor: ink,
      tickSize: 4,
      labelFlush: false,
    },
    legend: { labelFontSize: FONT_SIZE, titleFontSize: FONT_SIZE, titleFontWeight: 'normal' },
    text: { fontSize: FONT_SIZE },
    mark: { clip: Boolean(xRange ?? yRange) },
    line: { strokeWidth: 1.8 },
    point: { filled: true, opacity: 1 },
  } as Config;
}

function sizeOf({ aspect, keepsAspect }: Panel, width: number, { style }: ChartOptions): Size {
  return {
    width,
    height: Math.round(width * aspect * (style === 'print' && !keepsAspect ? PRINT_STRETCH : 1)),
  };
}

function specOf(panels: readonly Panel[], width: number, options: ChartOptions): TopLevelSpec {
  const { title, style } = options;
  const lines = (text: string, length: number): string[] =>
    wrapped(text, length, FONT_SIZE + Number(style !== 'print'));
  const vconcat = panels.map((panel) => {
    const { caption, x, y, view } = panel;
    const size = sizeOf(panel, width, options);
    const axes = {
      x: { ...x, title: lines(x.title, width) },
      y: { ...y, title: lines(y.title, size.height + 30) },
    };
    const heading = caption && { title: { text: lines(caption, width), fontWeight: 'normal' } };
    return { ...view, ...size, ...heading, encoding: { ...view.encoding, ...axes } };
  });
  const heading = title && {
    title: {
      text: lines(title, 0.9 * width),
      anchor: 'middle',
      fontWeight: style === 'print' ? 'normal' : 'bold',
    },
  };
  return {
    ...heading,
    vconcat,
    spacing: style === 'print' ? 8 : 16,
    config: configOf(options),
  } as unknown as TopLevelSpec;
}

/** The first panel with its vertical axis longer, so that what is drawn moves `overlap` pixels from the top or bottom. */
function withRoom(
  panel: Panel,
  drawn: Rendering,
  { height }: Size,
  overlap: number,
  atTop: boolean,
  legend: Size,
): Panel {
  // What lay `overlap` inside the legend's edge must end up at that edge.
  const clear = height - legend.height - 12;
  const added = height * (Math.min((clear + overlap) / clear, 1 / LEAST_SHARE) - 1);
  const domain = drawn.valuesAt(atTop ? [height, -added] : [height + added, 0]);
  return {
    ...panel,
    y: { ...panel.y, scale: { ...panel.y.scale, domain, nice: false, zero: false, padding: 0 } },
  };
}

/** Stacks the panels and returns the text of an SVG file. The legend of the `series` goes with the first panel. */
export async function drawPanels(
  given: readonly Panel[],
  options: ChartOptions,
  series: readonly Series[] = [],
): Promise<string> {
  const { style, widthIn, legend: place, yRange } = options;
  if (widthIn !== undefined && style !== 'print')
    throw new InputError(
      'invalid-value',
      'options.widthIn',
      'is for the style "print"; choose that style, or leave it out',
    );
  const { render } = await import('./vega.js');
  const panels = [...given];
  const printWidth = style === 'print' ? (widthIn ?? COLUMN_IN) * PIXELS_IN_INCH : undefined;
  let width = printWidth ? printWidth - 60 : SCREEN_WIDTH;
  const draw = (marks?: readonly object[]): Promise<Rendering> =>
    render(specOf(panels, width, options), marks);
  let drawn = await draw();
  // The margins depend on the ticks' labels, and on where titles wrap.
  for (let round = 0; printWidth && round < 4 && Math.abs(drawn.width - printWidth) >= 1; round++) {
    width = Math.max(printWidth / 3, width + Math.floor(printWidth - drawn.width));
    drawn = await draw();
  }
  const frame = sizeOf(panels[0], width, options);
  if (series.length > 0 && place !== 'none' && (printWidth || place)) {
    const legend = new Legend(series, frame);
    const { corner, overlap } = place
      ? { corner: place, overlap: 0 }
      : legend.emptiestCorner(frame, drawn.drawn);
    if (overlap > 0 && !yRange)
      panels[0] = withRoom(panels[0], drawn, frame, overlap, corner.startsWith('top'), legend);
    drawn = await draw(legend.marks(legend.at(corner, frame), true));
  } else if (series.length > 0 && place !== 'none') {
    drawn = await draw(new Legend(series).marks([width + 12, 0], false));
  }
  if (!printWidth) return drawn.svg;
  const inches = (pixels: string): string =>
    `${Number(((Number(pixels) * printWidth) / drawn.width / PIXELS_IN_INCH).toFixed(3))}in`;
  return drawn.svg.replace(
    / width="([\d.]+)" height="([\d.]+)"/,
    (_, w, h) => ` width="${inches(w)}" height="${inches(h)}"`,
  );
}
