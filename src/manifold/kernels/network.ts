import type { SurfaceForm } from '../../problem/surfaces/form.js';
import type { Problem } from '../../problem/types.js';
import { ChannelErrors } from './channel-errors.js';
import { Channels } from './channels.js';
import { ClosedFormBeams } from './closed-form-beams.js';
import { Coefficients } from './coefficients.js';
import { Layout } from './layout.js';
import { loadMasks } from './masks.js';
import { NullCurvature } from './null-curvature.js';
import { stepCostOf } from './parts.js';
import { Patterns } from './patterns.js';
import { Points } from './points.js';
import type { KernelSpace } from './pool.js';
import { RowSums } from './row-sums.js';
import { Streams } from './streams.js';
import { SubcarrierSums } from './subcarrier-sums.js';

/** A problem in the kernels' memory. This is all that the rest of the method sees of it. */
export class Network {
  readonly points: Points;
  readonly coefficients: Coefficients;
  readonly channels: Channels;
  readonly errors: ChannelErrors;
  readonly streams: Streams;
  readonly rowSums: RowSums;
  readonly nullCurvature: NullCurvature;
  readonly closedFormBeams: ClosedFormBeams;
  readonly patterns: Patterns;
  /** The users, and then the other receivers that constraints name. */
  readonly receivers: number;
  /** Which of an element's coefficients each of them sees. */
  readonly receiverSides: readonly number[];
  /** The groups of antennas whose amplitudes add: one for each station, or one in all under coherent combining. */
  readonly groups: number;
  /** About how many complex multiplications take as long as one step of descent. */
  readonly stepCost: number;
  private readonly layout: Layout;

  constructor(problem: Problem, workspace: KernelSpace, surface: SurfaceForm) {
    const layout = (this.layout = new Layout(problem, workspace, surface));
    loadMasks(layout);
    this.points = new Points(layout);
    this.coefficients = new Coefficients(layout);
    this.channels = new Channels(layout);
    this.errors = new ChannelErrors(layout);
    this.streams = new Streams(layout);
    this.nullCurvature = new NullCurvature(layout);
    this.rowSums = new RowSums(layout);
    this.closedFormBeams = new ClosedFormBeams(layout, this.points, this.errors, this.streams);
    this.patterns = new Patterns(layout, workspace.backend === 'simd');
    this.receivers = layout.receivers;
    this.receiverSides = layout.receiverSides;
    this.groups = layout.groups;
    this.stepCost = stepCostOf(problem);
  }

  get problem(): Problem {
    return this.layout.problem;
  }

  /** Takes the same problem on other channels, which count once they are loaded. */
  setProblem(problem: Problem): void {
    this.layout.problem = problem;
  }

  newSubcarrierSums(): SubcarrierSums {
    return new SubcarrierSums(this.layout);
  }
}
