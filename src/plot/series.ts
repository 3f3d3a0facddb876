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

/** Encodings for the field `series`. The three cycles have coprime lengths, so 280 series all differ. */
export function seriesEncodings(
  names: readonly string[],
  styleOf: (name: string, index: number) => number = (_, index) => index,
): Record<'color' | 'shape' | 'strokeDash', object> {
  const encoding = (styles: readonly unknown[], legend?: object | null): object => ({
    field: 'series',
    type: 'nominal',
    scale: { domain: names, range: names.map((name, index) => styles[styleOf(name, index) % styles.length]) },
    legend,
  });
  return {
    color: encoding(COLOURS, { symbolSize: 90, symbolOpacity: 1, symbolStrokeWidth: 0 }),
    shape: encoding(SHAPES),
    strokeDash: encoding(DASHES, null),
  };
}
