import type { Workspace } from '../../linalg/workspace.js';
import type { Problem } from '../../problem/types.js';
import { Channels } from './channels.js';
import { ClosedFormBeams } from './closed-form-beams.js';
import { Layout } from './layout.js';
import { loadMasks } from './masks.js';
import { NullCurvature } from './null-curvature.js';
import { Points } from './points.js';
import type { Loops } from './pool.js';
import { RowSums } from './row-sums.js';
import { Streams } from './streams.js';
import { SubcarrierSums } from './subcarrier-sums.js';

/** A problem in the kernels' memory. This is all that the rest of the method sees of it. */
export class Network {
  readonly points: Points;
  readonly channels: Channels;
  readonly streams: Streams;
  readonly rowSums: RowSums;
  readonly nullCurvature: NullCurvature;
  readonly closedFormBeams: ClosedFormBeams;
  /** The users, and then the other receivers that constraints name. */
  readonly receivers: number;
  /** The groups of antennas whose amplitudes add: one for each station, or one in all under coherent combining. */
  readonly groups: number;
  /** About how many complex multiplications take as long as one step of descent. */
  readonly stepCost: number;
  private readonly layout: Layout;

  constructor(
    readonly problem: Problem,
    workspace: Workspace<Loops>,
    settingCount: number,
  ) {
    const layout = (this.layout = new Layout(problem, workspace, settingCount));
    loadMasks(layout);
    this.points = new Points(layout);
    this.channels = new Channels(layout);
    this.streams = new Streams(layout);
    this.nullCurvature = new NullCurvature(layout);
    this.rowSums = new RowSums(layout);
    this.closedFormBeams = new ClosedFormBeams(layout, this.points);
    this.receivers = layout.receivers;
    this.groups = layout.groups;
    const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
    this.stepCost = 2500 + 2 * Math.ceil(L / 2) * K * Q * (N + 1) * (2 * M + 7 * K + 30);
  }

  newSubcarrierSums(): SubcarrierSums {
    return new SubcarrierSums(this.layout);
  }
}
