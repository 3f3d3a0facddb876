import type { Config, TopLevelSpec } from 'vega-lite';
import { readText } from '../input/fields.js';
import { optional, readFields } from '../input/records.js';

/** What every chart takes. */
export interface ChartOptions {
  /** A heading above the chart. Default: none. */
  readonly title?: string;
}

/** A Vega-Lite view, without the settings that all charts share. */
export type Panel = Record<string, unknown>;

export const WIDTH = 520;

const CONFIG: Config = {
  font: 'Helvetica, Arial, sans-serif',
  background: 'white',
  padding: 12,
  aria: false,
  view: { stroke: '#888' },
  title: { fontSize: 14, limit: WIDTH + 100, offset: 10 },
  axis: {
    labelFontSize: 12,
    titleFontSize: 13,
    titleFontWeight: 'normal',
    titlePadding: 8,
    gridColor: '#e6e6e6',
  },
  legend: { labelFontSize: 12, labelLimit: 240, title: null, symbolLimit: 32 },
  line: { strokeWidth: 1.8 },
  point: { filled: true, opacity: 1 },
};

/**
 * XML cannot hold control characters or half a surrogate pair, even escaped. The last space, which is not drawn,
 * keeps Vega from taking a word such as "constructor" or "if" for one of its own.
 */
export function plainText(text: string): string {
  return `${text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]/gu, ' ')} `;
}

/** An axis's title for a quantity, with any unit. */
export function quantityTitle(quantity: string, unit: string): string {
  return plainText(`${quantity[0].toUpperCase()}${quantity.slice(1)}${unit && ` (${unit})`}`);
}

/** Whether values are all above 0, and span more than a linear axis can show. */
export function spansDecades(values: readonly number[]): boolean {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  return least > 0 && values.some((value) => value >= 100 * least);
}

/** Stacks the panels and returns the text of an SVG file. */
export async function drawPanels(panels: readonly Panel[], options: ChartOptions): Promise<string> {
  const { title } = readFields(options, 'options', { title: optional(readText) });
  const { renderSvg } = await import('./vega.js');
  return renderSvg({
    ...(title && { title: { text: plainText(title), anchor: 'middle' } }),
    vconcat: panels,
    bounds: 'flush',
    spacing: 60,
    config: CONFIG,
  } as unknown as TopLevelSpec);
}

/** An axis of whole numbers, such as iterations or indices. */
export function countAxis(field: string, title: string, first: number, last: number): object {
  const margin = Math.max(0.5, (last - first) / 80);
  return {
    field,
    type: 'quantitative',
    title,
    scale: { domain: [first - margin, last + margin], nice: false, zero: false },
    axis: { format: 'd', tickCount: Math.max(1, Math.min(10, last - first)), tickMinStep: 1 },
  };
}
