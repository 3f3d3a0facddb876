// Series differ in marker and dash as well as in colour, so that they survive grey print. The colours are Okabe and Ito's.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#000000', '#cc79a7', '#e69f00', '#56b4e9'];
const SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'cross',
  'triangle-down',
  'triangle-left',
  'triangle-right',
];
const DASHES = [
  [1, 0],
  [7, 3],
  [2, 2],
  [8, 3, 2, 3],
  [12, 5],
];

export const MAIN_COLOUR = COLOURS[0];

/**
 * Encodings for the field `series`, which is an index into `names`. `looks` picks
 * each series' place in the three cycles, whose lengths are coprime, so that 280 series all differ.
 */
export function seriesEncodings(
  names: readonly string[],
  looks: readonly number[] = names.map((_, index) => index),
): Record<'color' | 'shape' | 'strokeDash', object> {
  const labelExpr = `${JSON.stringify(names)}[datum.value]`;
  const encoding = (styles: readonly unknown[]): object => ({
    field: 'series',
    type: 'nominal',
    scale: {
      domain: names.map((_, index) => index),
      range: looks.map((look) => styles[look % styles.length]),
    },
    legend: { labelExpr, symbolSize: 90, symbolOpacity: 1, symbolStrokeColor: 'transparent' },
  });
  return { color: encoding(COLOURS), shape: encoding(SHAPES), strokeDash: encoding(DASHES) };
}
