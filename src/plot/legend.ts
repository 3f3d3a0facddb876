// A legend that shows each curve's dash as well as its marker, and can keep clear of the curves.
import { type Corner, CORNERS } from './options.js';
import type { Series } from './series.js';
import { textWidth } from './text.js';

export const FONT = 'Helvetica, Arial, sans-serif';
export const FONT_SIZE = 12;
const ROW = 15;
const SAMPLE = 30;
const PADDING = 5;
/** Its distance from the frame, and from any curve. */
const GAP = 6;
const LONGEST_LABEL = 220;
const MOST_ROWS = { inside: 6, beside: 32 };

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** In the pixels of a panel, from its top left. */
export type Spot = readonly [x: number, y: number];

export class Legend implements Size {
  readonly width: number;
  readonly height: number;
  private readonly rows: number;
  private readonly columnWidth: number;
  private readonly entries: readonly Partial<Series>[];

  /** With a `frame`, it goes inside that, in as many columns as it needs and the frame has room for. */
  constructor(series: readonly Series[], frame?: Size) {
    const longest = Math.min(
      LONGEST_LABEL,
      Math.max(...series.map(({ label }) => textWidth(label, FONT_SIZE))),
    );
    // A viewer without Helvetica or Arial may use a wider font. Beside the frame there is room for the widest.
    this.columnWidth = SAMPLE + 2 * PADDING + (frame ? 1.08 : 1.2) * longest;
    const fitting = frame ? Math.max(1, Math.floor((frame.width - 3 * GAP) / this.columnWidth)) : 1;
    const columns = Math.min(fitting, Math.ceil(series.length / MOST_ROWS.inside));
    const room = columns * (frame ? Math.max(2, Math.floor((0.6 * frame.height) / ROW)) : MOST_ROWS.beside);
    this.entries =
      series.length <= room
        ? series
        : [...series.slice(0, room - 1), { label: `and ${series.length - room + 1} more` }];
    this.rows = Math.ceil(this.entries.length / columns);
    this.width = columns * this.columnWidth + PADDING;
    this.height = this.rows * ROW + PADDING;
  }

  at(corner: Corner, { width, height }: Size): Spot {
    return [
      corner.endsWith('left') ? GAP : width - GAP - this.width,
      corner.startsWith('top') ? GAP : height - GAP - this.height,
    ];
  }

  /** The corner that is nearest to being clear of what is `drawn`, and how far that must move away from it, in pixels. */
  emptiestCorner(frame: Size, drawn: readonly Spot[]): { corner: Corner; overlap: number } {
    const overlaps = CORNERS.map((corner) => {
      const [left, top] = this.at(corner, frame);
      const under = drawn.filter(([x]) => x > left - GAP && x < left + this.width + GAP);
      const depth = (y: number): number =>
        corner.startsWith('top') ? top + this.height + GAP - y : y - top + GAP;
      return { corner, overlap: under.reduce((most, [, y]) => Math.max(most, depth(y)), 0) };
    });
    return overlaps.reduce((a, b) => (b.overlap < a.overlap ? b : a));
  }

  /** Vega marks with their top left here. */
  marks([left, top]: Spot, isFramed: boolean): object[] {
    const mark = (type: string, values: Record<string, unknown>): object => ({
      type,
      role: 'legend-entry',
      encode: { enter: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])) },
    });
    const { width, height } = this;
    const frame = mark('rect', {
      x: left,
      y: top,
      width,
      height,
      ...(isFramed && { fill: 'white', stroke: '#888', strokeWidth: 0.8 }),
    });
    const entries = this.entries.flatMap(({ label, color, shape, strokeDash }, index) => {
      const x = left + PADDING + Math.floor(index / this.rows) * this.columnWidth;
      const y = top + PADDING / 2 + ((index % this.rows) + 0.5) * ROW;
      const text = {
        x: x + SAMPLE + PADDING,
        y,
        text: label,
        fill: 'black',
        font: FONT,
        fontSize: FONT_SIZE,
        baseline: 'middle',
        limit: LONGEST_LABEL,
      };
      if (!color) return [mark('text', text)];
      return [
        mark('rule', { x, x2: x + SAMPLE, y, stroke: color, strokeWidth: 1.8, strokeDash }),
        mark('symbol', { x: x + SAMPLE / 2, y, shape, fill: color, size: 50 }),
        mark('text', text),
      ];
    });
    // A frame that is not drawn still makes the chart wide enough.
    return [frame, ...entries];
  }
}
