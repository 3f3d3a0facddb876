import { forEachBeam, nullScaleW, type Row } from '../../problem/constraints/rows.js';
import { TOLERANCE } from '../../problem/tolerance.js';
import type { ComplexTensor } from '../../problem/tensor.js';
import type { Layout } from './layout.js';

/** Σ weights[i]·(the power at offsets[i]). `cells[i]` is where the preconditioner takes that power's price. */
interface PowerSum {
  readonly offsets: number[];
  readonly weights: number[];
  readonly cells: number[];
}

/** A row as "load ≤ room": its positive terms add to the load, and its negative ones to the room. */
export interface LaidOutRow {
  /** Offsets in `Powers`; cells in `ExtraLeakPrices`. */
  readonly received: PowerSum;
  /** Single antennas, by their offset in a point; cells in `AntennaPrices`. */
  readonly sent: PowerSum;
  /** Whole beams under a matrix, by their first offset in a point; cells as for `sent`. */
  readonly forms: (PowerSum & { readonly matrix: ComplexTensor })[];
  readonly fixedLoad: number;
  readonly fixedRoom: number;
  /** Whether it caps a load; if not, it asks for room. */
  readonly isCap: boolean;
}

export function layOutRow(layout: Layout, row: Row): LaidOutRow {
  const { problem, receivers, width, beamOffsets } = layout;
  const { dimensions, noisePowerW, maxPowerW } = problem;
  const sign = row.sense === 'atMost' ? 1 : -1;
  const emptySum = (): PowerSum => ({ offsets: [], weights: [], cells: [] });
  const [received, sent] = [emptySum(), emptySum()];
  const forms: LaidOutRow['forms'] = [];
  for (const { weight, receiver, users, subcarriers } of row.received) {
    for (const l of subcarriers) {
      for (const j of users) {
        received.offsets.push(
          layout.realAt(l, receivers * dimensions.users, receiver * dimensions.users + j),
        );
        received.weights.push(sign * weight * noisePowerW);
        received.cells.push(layout.realAt(l, receivers, receiver));
      }
    }
  }
  if (row.sinr && problem.channelError) {
    const { user, subcarrier, least } = row.sinr;
    received.offsets.push(layout.ownLeakOffset + layout.realAt(subcarrier, dimensions.users, user));
    received.weights.push(least * noisePowerW);
    received.cells.push(layout.realAt(subcarrier, receivers, user));
  }
  for (const part of row.transmit) {
    const { matrix, antennas } = part;
    if (matrix) forms.push({ ...emptySum(), matrix });
    const sum = matrix ? forms[forms.length - 1] : sent;
    forEachBeam(dimensions, part, (first, q, _, l) => {
      for (const n of matrix ? [0] : antennas) {
        sum.offsets.push(beamOffsets[first + n]);
        sum.weights.push(sign * part.weight * maxPowerW[q]);
        sum.cells.push(layout.realAt(l, width, q * dimensions.antennas + n));
      }
    });
  }
  // Half of what `evaluate` forgives keeps the room above 0, and lets a null or an equality be met.
  const forgiven = (TOLERANCE.relativePower / 2) * (nullScaleW(problem, row) + Math.abs(row.boundW));
  const onlyLoads = [...row.received, ...row.transmit].every((part) => sign * part.weight > 0);
  return {
    received,
    sent,
    forms,
    fixedLoad: Math.max(-sign * row.boundW, 1e-280),
    fixedRoom: Math.max(sign * row.boundW, 2e-280) + forgiven,
    isCap: sign * row.boundW > 0 || (row.boundW === 0 && onlyLoads),
  };
}
