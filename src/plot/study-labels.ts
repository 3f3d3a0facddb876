// How a study's parameters and schemes are named in its charts.
import type { Curve } from './series.js';

const SCHEME_LABELS = new Map([
  ['proposed', 'Proposed'],
  ['shannon', 'Shannon bound'],
  ['random-phases', 'Random phases'],
  ['no-irs', 'No IRS'],
]);

const METHOD_LABELS = new Map([
  ['manifold', 'manifold method'],
  ['irma', 'Algorithm 1'],
]);

const AXIS_TITLES = new Map([
  ['maxPowerDbm', 'Maximum power of each station (dBm)'],
  ['elements', 'Reflecting elements M'],
  ['stations', 'Stations Q'],
  ['users', 'Users K'],
  ['antennas', 'Antennas at each station N'],
  ['subcarriers', 'Subcarriers L'],
  ['minBits', 'Packet size (bits)'],
  ['errorProbability', 'Packet error probability ε'],
  ['symbolsPerFrame', 'Frame length (symbols)'],
  ['phaseBits', 'Phase resolution (bits)'],
  ['noisePowerDbm', 'Noise power on one subcarrier (dBm)'],
  ['noiseDensityDbmPerHz', 'Noise density (dBm/Hz)'],
  ['ricianFactor', 'Rician factor (linear)'],
  ['directRicianFactor', 'Rician factor of the direct links (linear)'],
  ['combining', 'Combining'],
  ['objective', 'Objective'],
  ['surface', 'Surface'],
  ['channelError.share', "Error's share of each link's mean gain"],
  ['surface.minAmplitude', 'Least amplitude β'],
  ['objective.staticPowerW', 'Static power (W)'],
  ['surfaces[0].positionM', 'Position of the surface (m)'],
  ['surfaces[0].positionM[0]', 'x of the surface (m)'],
  ['surfaces[0].positionM[1]', 'y of the surface (m)'],
]);
const UNITS = new Map(Object.entries({ Db: 'dB', Hz: 'Hz', M: 'm', Mps: 'm/s', Rad: 'rad', S: 's', W: 'W' }));

/** Other options carry their unit in their name: `userRadiusM` becomes "User radius (m)". */
export function parameterTitle(parameter: string): string {
  const known = AXIS_TITLES.get(parameter);
  if (known || !/^[a-z]+([A-Z][a-z]*)+$/.test(parameter)) return known ?? parameter;
  const words = parameter.split(/(?=[A-Z])/);
  const unit = UNITS.get(words[words.length - 1]);
  const name = (unit ? words.slice(0, -1) : words).join(' ').toLowerCase().replace('irs', 'IRS');
  return `${name[0].toUpperCase()}${name.slice(1)}${unit ? ` (${unit})` : ''}`;
}

/** A swept value that is not a number, as its tick shows it. */
export function valueLabel(parameter: string, value: unknown): string {
  if (value === null) return parameter === 'phaseBits' ? 'continuous' : 'none';
  if (Array.isArray(value)) return `(${value.map((part) => valueLabel('', part)).join(', ')})`;
  if (typeof value !== 'object') return String(value);
  return Object.values(value)
    .map((part) => valueLabel('', part))
    .join(' ');
}

/** One of the paper's schemes keeps its look in every chart, and other curves take the looks that are left. */
export function schemeCurves(
  names: readonly string[],
  methods: Readonly<Record<string, string>> = {},
): Curve[] {
  const paper = [...SCHEME_LABELS.keys()];
  const taken = names.map((name) => paper.indexOf(name));
  const free = Array.from({ length: names.length + paper.length }, (_, look) => look).filter(
    (look) => !taken.includes(look),
  );
  const method = METHOD_LABELS.get(methods.proposed);
  return names.map((name, index) => ({
    name,
    label: name === 'proposed' && method ? `Proposed (${method})` : SCHEME_LABELS.get(name),
    look: taken[index] < 0 ? free.shift() : taken[index],
  }));
}
