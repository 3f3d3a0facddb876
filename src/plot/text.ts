/** About the width of each kind of character in Helvetica, in ems. Any other takes {@link USUAL_WIDTH}. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ijl'′|]/, 0.23],
  [/[ .,:;!/[\]ftI]/, 0.28],
  [/[-()r⁰¹²³⁴-⁹⁻]/, 0.35],
  [/[cksvxyzJ]/, 0.5],
  [/[mwMW%@]/, 0.86],
  [/[A-Z]/, 0.7],
  [/[\u2E80-\uFFFF]/, 1],
];
const USUAL_WIDTH = 0.57;

export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const letter of text.trimEnd()) ems += WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? USUAL_WIDTH;
  return ems * fontSize;
}

/**
 * XML cannot hold control characters or half a surrogate pair, even escaped. The last space, which is not drawn,
 * keeps Vega from taking a word such as "constructor" or "if" for one of its own.
 */
export function plainText(text: string): string {
  return `${text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]/gu, ' ')} `;
}

/** An axis's title for a quantity, with any unit. */
export function quantityTitle(quantity: string, unit: string): string {
  return `${quantity[0].toUpperCase()}${quantity.slice(1)}${unit && ` (${unit})`}`;
}

/** The text in as few lines as fit the width, broken at spaces. */
export function wrapped(text: string, width: number, fontSize: number): string[] {
  const lines: string[] = [];
  for (const word of plainText(text).trim().split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, fontSize) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map(plainText);
}

/** A tick's number as a paper would print it: 0.25, 10⁻⁶ or 2.5×10⁵. A logarithmic axis has powers of ten throughout. */
export function tickLabel(value: number, asPower: boolean): string {
  const size = Math.abs(value);
  if (!Number.isFinite(size)) return '';
  if (size === 0 || (!asPower && size >= 1e-3 && size < 1e6))
    return `${Number(value.toPrecision(8))}`.replace('-', '−');
  const [digits, exponent] = value.toExponential(3).split('e').map(Number);
  const power = `10${`${exponent}`.replace(/./g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻')}`;
  return (digits === 1 ? power : `${digits}×${power}`).replace('-', '−');
}
