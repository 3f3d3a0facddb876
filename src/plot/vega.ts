// The only file that loads Vega. The build makes it one chunk, which both module formats import when they first draw.
import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { Spot } from './legend.js';
import { textWidth, tickLabel } from './text.js';

/** Along a line, what it covers is noted this many pixels apart. */
const SPACING = 3;

export interface Rendering {
  readonly svg: string;
  readonly width: number;
  /** Where the first panel has anything drawn. */
  readonly drawn: readonly Spot[];
  /** The values on the first panel's vertical axis at two heights in pixels. */
  valuesAt(heights: readonly number[]): number[];
}

/** A mark or one of its items, in Vega's scene graph. */
interface Scene {
  readonly role?: string;
  readonly name?: string;
  readonly marktype?: string;
  readonly x?: number;
  readonly y?: number;
  readonly y2?: number;
  readonly items?: readonly Scene[];
}

vega.expressionFunction('tickLabel', tickLabel);
// Without a canvas Vega takes every letter as 0.8 em wide, and would leave wide margins.
(vega as unknown as { textMetrics: { width: unknown } }).textMetrics.width = (
  item: { fontSize?: number },
  text: unknown,
) => textWidth(String(text), item.fontSize ?? 11);

function between([x0, y0]: Spot, [x1, y1]: Spot): Spot[] {
  const steps = Math.min(200, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / SPACING)) || 1;
  return Array.from({ length: steps + 1 }, (_, i) => [
    x0 + ((x1 - x0) * i) / steps,
    y0 + ((y1 - y0) * i) / steps,
  ]);
}

function spotsIn({ role, marktype, items = [] }: Scene): Spot[] {
  if (role === 'axis' || role === 'title' || role === 'legend') return [];
  if (marktype === undefined || marktype === 'group') return items.flatMap(spotsIn);
  const spots = items.map(({ x = NaN, y = NaN }): Spot => [x, y]);
  const ends = (spot: Spot, i: number): Spot =>
    (marktype === 'line' ? spots[i + 1] : undefined) ?? [spot[0], items[i].y2 ?? spot[1]];
  return spots.flatMap((spot, i) => between(spot, ends(spot, i))).filter(([x, y]) => Number.isFinite(x + y));
}

/** Draws stacked panels, with further Vega `marks` on top of the first. */
export async function render(spec: TopLevelSpec, marks: readonly object[] = []): Promise<Rendering> {
  const compiled = compile(spec).spec;
  const first = compiled.marks?.[0] as vega.GroupMark;
  first.marks?.push(...(marks as vega.Mark[]));
  const view = new vega.View(vega.parse(compiled), { renderer: 'none' });
  try {
    const svg = await view.toSVG();
    const { root } = view.scenegraph() as unknown as { root: Scene };
    const panel = root.items?.[0].items?.find(({ name }) => name === first.name) ?? {};
    const scale = view.scale('concat_0_y') as { invert(height: number): number };
    return {
      svg,
      width: Number(/ width="([\d.]+)"/.exec(svg)?.[1]),
      get drawn() {
        return spotsIn(panel);
      },
      valuesAt: (heights) => heights.map((height) => scale.invert(height)),
    };
  } finally {
    view.finalize();
  }
}
