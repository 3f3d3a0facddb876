import { combination, type ComplexMatrix, zeroMatrix } from '../linalg/complex-matrix.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import { range } from '../problem/constraints/expand.js';
import {
  forbidsBeams,
  forEachBeam,
  nullScaleW,
  type Row,
  type TransmitPart,
} from '../problem/constraints/rows.js';
import type { Receiver } from '../problem/received-power.js';
import type { Arrival, Beam, Network, Path } from './network.js';

/** Σ tr(C·W) over some beams, plus weighted received powers. */
export interface PowerSum {
  readonly sent: ReadonlyMap<Beam, ComplexMatrix>;
  /** Each part lies on one subcarrier, which keeps the subproblem block-arrow. */
  readonly received: readonly { readonly weight: number; readonly arrivals: readonly Arrival[] }[];
}

/** sum ≤ bound, in units of the row's own size. */
export interface Limit extends PowerSum {
  readonly bound: number;
  /** The bound that the subproblem is given. */
  readonly aim: number;
  /** Whether it is a cap on received power so deep that its aim lies well above it. */
  readonly eased: boolean;
  /** The size that the exact model's tolerance is relative to. */
  readonly unit: number;
}

/** How far inside a bound the subproblem aims, so that its rounding errors end on the right side. */
export const MARGIN = 1e-5;
/** β is in bits for a floor on bits, and in percent of its size for any other constraint. */
export const SLACK_UNIT = 0.01;
/** The subproblem needs room inside a null or an equality. The repair closes it afterwards. */
const ROOM = 1e-4;
/** Under a deeper cap than this share of the noise, the phases could hardly move. The beams alone deepen it later. */
const LEAST_CAP = 0.03;

/** `factor` times a row's sum in W. */
export function powerSum(
  network: Network,
  row: Pick<Row, 'transmit' | 'received' | 'sinr'>,
  probes: readonly Receiver[],
  factor: number,
): PowerSum {
  const sent = new Map<Beam, ComplexMatrix>();
  for (const part of row.transmit) addTransmit(network, sent, part, factor * part.weight);
  const receivers = [...network.userReceivers, ...probes];
  const received: PowerSum['received'][number][] = row.received.flatMap(
    ({ weight, receiver, users, subcarriers }) =>
      subcarriers.map((l) => ({
        weight: factor * weight * network.problem.noisePowerW,
        arrivals: users.flatMap((j) => network.arrivals(receivers[receiver], j, l)),
      })),
  );
  if (row.sinr) {
    const { user, subcarrier, least } = row.sinr;
    const { throughError } = network.receptions[user][subcarrier];
    received.push({ weight: -factor * least * network.problem.noisePowerW, arrivals: throughError });
  }
  return { sent, received: received.filter(({ weight, arrivals }) => weight !== 0 && arrivals.length > 0) };
}

function addTransmit(
  network: Network,
  sent: Map<Beam, ComplexMatrix>,
  part: TransmitPart,
  weight: number,
): void {
  const { dimensions } = network.problem;
  const { antennas, matrix } = part;
  forEachBeam(dimensions, part, (_offset, station, user, subcarrier) => {
    const { beam, firstRow } = network.locate(station, user, subcarrier);
    const order = beam.entries.length;
    const C = sent.get(beam) ?? zeroMatrix(order);
    sent.set(beam, C);
    const scale = weight * beam.units[firstRow] ** 2;
    for (const i of antennas) {
      for (const j of matrix ? antennas : [i]) {
        const to = (firstRow + i) * order + firstRow + j;
        C.re[to] += scale * (matrix?.re[i * dimensions.antennas + j] ?? 1);
        C.im[to] += scale * (matrix?.im[i * dimensions.antennas + j] ?? 0);
      }
    }
  });
}

/** Each beam's C in the sum Σ tr(C·W), where a path has the gain X = `gainOf(path)`. */
export function matricesOf(
  { sent, received }: PowerSum,
  gainOf: (path: Path) => ComplexMatrix,
): Map<Beam, ComplexMatrix> {
  const matrices = new Map(sent);
  for (const { weight, arrivals } of received) {
    for (const { beam, path } of arrivals) {
      const [gain, earlier] = [gainOf(path), matrices.get(beam)];
      matrices.set(beam, combination(weight, gain, earlier ? 1 : 0, earlier ?? gain));
    }
  }
  return matrices;
}

/** Constraint C2 for each station. */
export function budgetsOf(network: Network): Limit[] {
  const { maxPowerW, dimensions } = network.problem;
  const [users, subcarriers, antennas] = [dimensions.users, dimensions.subcarriers, dimensions.antennas].map(
    range,
  );
  return maxPowerW.map((budget, q) => {
    const transmit = [{ weight: 1, stations: [q], users, subcarriers, antennas }];
    return {
      ...powerSum(network, { transmit, received: [] }, [], 1 / budget),
      bound: 1,
      aim: 1,
      eased: false,
      unit: 1,
    };
  });
}

/** The problem's quadratic constraints. Masks are left out, since their beams have no variables. */
export function limitsOf(network: Network): Limit[] {
  const { rows, probes } = compiledConstraints(network.problem);
  const boundsByName = new Map<string, number[]>();
  for (const { name, boundW } of rows) boundsByName.set(name, [...(boundsByName.get(name) ?? []), boundW]);
  return rows.flatMap((row) => {
    const ownSize = Math.abs(row.boundW) || nullScaleW(network.problem, row);
    if (forbidsBeams(row) || ownSize === 0) return [];
    const sign = row.sense === 'atMost' ? 1 : -1;
    const cap =
      row.transmit.length === 0 &&
      sign * row.boundW >= 0 &&
      row.received.every(({ weight }) => sign * weight > 0);
    const noiseW =
      network.problem.noisePowerW * row.received.reduce((sum, { weight }) => sum + Math.abs(weight), 0);
    const leastCapW = cap ? noiseW * (network.order > 1 ? LEAST_CAP : ROOM) : 0;
    const eased = leastCapW > sign * row.boundW && cap;
    const size = eased ? leastCapW : ownSize;
    const bound = (sign * row.boundW) / size;
    const [one, other = Infinity] = boundsByName.get(row.name) ?? [];
    const cramped = row.boundW === 0 || Math.abs(one - other) < ROOM * size;
    const aim = eased ? 1 : bound + (cramped ? ROOM : -MARGIN);
    return { ...powerSum(network, row, probes, sign / size), bound, aim, eased, unit: ownSize / size };
  });
}
