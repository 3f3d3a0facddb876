import { algebraPool } from '../linalg/pool.js';
import { total } from '../linalg/vectors.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import { liftedFormOf } from '../problem/objectives/index.js';
import { createRandom } from '../problem/random.js';
import { recordOf, type Search, type SearchContext, unlessInterrupted } from '../problem/search.js';
import type { IterationRecord, StopReason } from '../problem/solution.js';
import type { Allocation, Problem } from '../problem/types.js';
import { ascend } from './ascent.js';
import type { Goal } from './goal.js';
import { bestRecovery, better, type Evaluated, rounded } from './incumbent.js';
import { Iterate } from './iterate.js';
import { Network } from './network.js';
import { type IrmaOptions, type IrmaSettings, readIrmaSettings } from './options.js';
import { rankResidualOf } from './rank-cone.js';
import { beamRankResiduals } from './recover.js';
import { checkSize } from './size.js';
import { screenedStart } from './start/screen.js';
import type { Step } from './subproblem.js';

const START_STREAM = 0x69726d61;

/** The paper's Algorithm 1. The settings, the objective and the size are checked at once. */
export function irmaSearch(problem: Problem, context: SearchContext, options: IrmaOptions): Search {
  const settings = readIrmaSettings(options);
  liftedFormOf(problem);
  checkSize(problem, context.fixedSurface !== undefined);
  return new Searcher(problem, context, settings).run();
}

/** Whether a point recovered from an iterate loses less than 0.1% of its objective. */
function keepsValue({ evaluation }: Evaluated, point: Iterate, weights: readonly number[]): boolean {
  const { objective, problem } = point.network;
  const power = total(evaluation.stationPowerW) / total(problem.maxPowerW);
  const recovered = objective.value({ bits: (k) => evaluation.userBits[k], power }, weights);
  const lifted = objective.value(point.quantities, weights);
  return recovered >= lifted - 1e-3 * (objective.bitsForEfold ?? lifted);
}

class Searcher {
  private best!: Evaluated;
  private iterations = 0;
  /** What the last V was like. It stays in the history while the phases recovered from it are held. */
  private surface: Pick<IterationRecord, 'r' | 'rankResidual'> = { r: 0, rankResidual: 0 };

  constructor(
    private readonly problem: Problem,
    private readonly context: SearchContext,
    private readonly settings: IrmaSettings,
  ) {}

  *run(): Search {
    const { problem, context, settings } = this;
    const { backend, release } = algebraPool.acquire(context.backend);
    release();
    const network = new Network(problem, backend, context.fixedSurface?.phases);
    const random = createRandom(context.seed, START_STREAM);
    for (let attempt = 0; ; attempt++) {
      // Fewer draws make a restart less like the start that failed.
      const draws = performance.now() < context.deadline ? Math.ceil(settings.startDraws / 10 ** attempt) : 1;
      const start =
        context.start && attempt === 0
          ? Iterate.of(network, context.start)
          : yield* screenedStart(network, random, draws, context.deadline);
      this.offer(bestRecovery(start, false), network);
      const stopReason = yield* this.optimiseFrom(start);
      const final =
        this.best.violation === 0 || stopReason === 'time-limit' || stopReason === 'iteration-limit';
      if (final || attempt >= settings.restarts)
        return { allocation: this.best.allocation, stopReason, backend };
    }
  }

  /** Phases and beams together; then the beams alone, where rounding or a received power's bound left room. */
  private *optimiseFrom(start: Iterate): Generator<void, StopReason> {
    const { problem, settings } = this;
    const { network } = start;
    const grid = network.order > 1 && problem.phaseBits !== undefined;
    const { point, slack, reason } = yield* this.ascend(
      start,
      grid ? Math.min(30, settings.maxIterations >> 2) : 0,
    );
    const { rows, custom } = compiledConstraints(problem);
    const bounded = custom.length > 0 || rows.some((row) => row.received.length > 0);
    const wanted = grid || reason === 'stalled' || (bounded && slack === 0);
    if (network.order === 1 || reason === 'time-limit' || !wanted) return reason;
    const { allocation } = rounded(problem, bestRecovery(point, slack === 0).allocation);
    let beams = yield* this.ascendBeams(allocation, network);
    // An earlier iterate may have rounded better than the last, and its beams still suit the unrounded phases.
    const best = this.best.allocation;
    if (grid && best.phases !== allocation.phases) beams = yield* this.ascendBeams(best, network);
    return reason === 'converged' || beams.reason === 'time-limit' ? beams.reason : reason;
  }

  private ascendBeams(start: Allocation, { problem, backend }: Network): ReturnType<typeof ascend> {
    return this.ascend(Iterate.of(new Network(problem, backend, start.phases), start), 0);
  }

  private ascend(start: Iterate, reserved: number): ReturnType<typeof ascend> {
    const { settings, context } = this;
    const steps = ascend(start, {
      settings,
      deadline: context.deadline,
      maxIterations: settings.maxIterations - this.iterations - reserved,
      observe: (step, goal) => this.observe(step, goal),
    });
    return unlessInterrupted(context, steps, { point: start, slack: 0, reason: 'time-limit' });
  }

  private observe({ point, r, slack }: Step, { weights }: Goal): boolean {
    const recovered = bestRecovery(point, slack === 0);
    this.offer(recovered, point.network);
    this.iterations++;
    if (point.network.order > 1) this.surface = { r, rankResidual: rankResidualOf(point.spectrum.values) };
    const beamRankResidual = beamRankResiduals(point).reduce((most, residual) => Math.max(most, residual), 0);
    this.context.record({
      ...recordOf(this.problem, recovered.evaluation),
      ...this.surface,
      beamRankResidual,
      slack,
    });
    return beamRankResidual < 1e-5 || (recovered.violation === 0 && keepsValue(recovered, point, weights));
  }

  private offer(recovered: Evaluated, { order }: Network): void {
    const allowed =
      order > 1 && this.problem.phaseBits !== undefined
        ? rounded(this.problem, recovered.allocation)
        : recovered;
    this.best = better(this.best ?? allowed, allowed);
  }
}
