import type { Expression, Scalar } from '../conic/model/expression.js';
import { dot, sum } from '../conic/model/functions.js';
import type { Result } from '../conic/model/result.js';
import type { ModelConstraint } from '../conic/model/types.js';
import { readSettings } from '../conic/settings.js';
import { combination, eigenpairs, identityMatrix, outer, submatrix } from '../linalg/complex-matrix.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import { guarded } from '../problem/constraints/custom.js';
import type { Goal } from './goal.js';
import type { Iterate } from './iterate.js';
import { liftedContext } from './lifted-context.js';
import { MARGIN, SLACK_UNIT } from './power-sums.js';
import { subproblemCost } from './size.js';
import { addUser, type UserBits } from './user-bits.js';
import { type Balance, Variables } from './variables.js';

/** Where to linearise, and what to solve there. */
export interface Request {
  readonly point: Iterate;
  /** χ₀, `[k][l]`; no more than the point's own SINRs. */
  readonly anchors: readonly (readonly number[])[];
  readonly goal: Goal;
  readonly balance: Balance;
  /** About how large β will be. */
  readonly expectedSlack: number;
  /** The conic solver's tolerance. */
  readonly accuracy: number;
  readonly deadline: number;
}

/** A solved subproblem. */
export interface Step extends Pick<Request, 'point' | 'anchors'> {
  /** Its penalised objective in bits, and the size of objective that its accuracy is relative to. */
  readonly value: number;
  readonly size: number;
  readonly r: number;
  readonly slack: number;
  /** The multipliers of the floors and of the limits, in bits for each of their units. */
  readonly floorPrices: readonly number[];
  readonly limitPrices: readonly number[];
}

export type Failure = 'time-limit' | 'stalled';

/** Solves the convex subproblem about a point; if that fails, once more with other scaling. */
export function* solveSubproblem(request: Request): Generator<void, Step | Failure> {
  const step = yield* attemptSubproblem(request);
  if (step !== 'stalled') return step;
  return yield* attemptSubproblem({ ...request, expectedSlack: request.expectedSlack || 10 }, true);
}

export function* attemptSubproblem(request: Request, isRetry = false): Generator<void, Step | Failure> {
  const { problem, backend } = request.point.network;
  const subproblem = new Subproblem(request);
  yield;
  const { model, surface } = subproblem.variables;
  const cost = subproblemCost(problem, surface === undefined);
  const hasCustomRows = compiledConstraints(problem).custom.length > 0;
  const settings = readSettings({
    tolerance: request.accuracy,
    looseTolerance: Math.max(1e-4, request.accuracy),
    maxIterations: 80,
    // Only the library's own rows are known to be scaled, and a retry takes the other choice. Rescaling hides V's
    // structure, without which a large V does not fit.
    equilibrate: cost.fitsDensely && isRetry !== hasCustomRows,
    backend,
  });
  const result = yield* model.steps(
    { ...settings, deadline: request.deadline, prescaled: true },
    cost.eliminatesV ? surface : undefined,
  );
  if (result.status === 'optimal' || result.status === 'almost-optimal') return subproblem.read(result);
  return result.status === 'time-limit' ? 'time-limit' : 'stalled';
}

/** Maximise the objective of the bits Cₖ − V̄ₖ, less η₁·r + η₂·β, over W and V together. */
class Subproblem {
  readonly variables: Variables;
  /** The solver sees the objective divided by this. */
  private readonly size: number;
  private readonly slack: Expression;
  private readonly users: UserBits[] = [];
  private readonly softened: { excess: Expression; unit: number }[] = [];
  private readonly floors: ({ constraint: ModelConstraint; scale: number } | undefined)[];
  private readonly limits: ModelConstraint[];

  constructor(private readonly request: Request) {
    const { point, goal } = request;
    const { problem, objective } = point.network;
    const variables = (this.variables = new Variables(point, request.balance));
    const { model, surface } = variables;
    const bitScales = goal.floors.map((floor, k) => Math.max(floor, point.bits(k), problem.symbolsPerFrame));
    this.size =
      Math.max(...bitScales, objective.bitsForEfold ?? 0) + goal.slackPenalty * request.expectedSlack;
    const slackCost = model.scalar();
    model.atLeast(slackCost, 0);
    this.slack = slackCost.times(this.size / goal.slackPenalty);

    for (const budget of goal.budgets) model.atMost(variables.boundSum(budget, 'upper'), budget.aim);
    this.floors = bitScales.map((scale, k) =>
      goal.floors[k] > 0
        ? { constraint: this.soften(goal.floors[k], this.user(k).bits, scale, 1 / scale), scale }
        : undefined,
    );
    this.limits = goal.limits.map((limit) => this.soften(variables.boundSum(limit, 'upper'), limit.aim, 1));
    for (const constraint of compiledConstraints(problem).custom) {
      const context = liftedContext(
        variables,
        (k) => this.user(k),
        (left, right, scale) => void this.soften(sum([left, MARGIN * scale]), right, scale),
      );
      guarded(constraint, 'lifted', () => constraint.lifted?.(context));
    }
    const power = objective.readsPower ? variables.sentShare(goal.budgets) : sum([]);
    const bits = objective.lowerBound(
      model,
      { bits: (k) => this.user(k).bits, power },
      point.quantities,
      goal.weights,
    );
    const penalties = dot(
      [goal.rankPenalty, goal.slackPenalty, goal.beamRankPenalty],
      [surface?.r ?? 0, this.slack, goal.beamRankPenalty > 0 ? strayPower(variables) : 0],
    );
    model.maximize(bits.minus(penalties).times(1 / this.size));
  }

  read(result: Result): Step {
    const { variables, size } = this;
    const point = variables.read(result);
    const anchors = point.sinrs.map((own, k) => {
      const chi = result
        .value(this.users[k]?.sinr ?? own)
        .map((value, l) => Math.max(0, Math.min(value, own[l])));
      return point.bits(k, chi) > point.bits(k) ? chi : own;
    });
    // An interior-point method leaves β a little above 0, so it is read off the rows that need it.
    const noise = Math.max(1e-9, 10 * result.primalResidual, this.request.accuracy / 10);
    const slack = this.softened.reduce((most, { excess, unit }) => {
      const miss = Math.min(result.value(excess), unit * result.value(this.slack));
      return miss > noise ? Math.max(most, miss / unit) : most;
    }, 0);
    return {
      point,
      anchors,
      value: result.objective * size,
      size,
      r: Math.max(0, result.value(variables.surface?.r ?? 0)),
      slack,
      floorPrices: this.floors.map((floor) =>
        floor ? (result.dual(floor.constraint) * size) / floor.scale : 0,
      ),
      limitPrices: this.limits.map((limit) => result.dual(limit) * size),
    };
  }

  private user(k: number): UserBits {
    return (this.users[k] ??= addUser(this.variables, k, this.request.anchors[k]));
  }

  /** (left − right)/scale ≤ unit·β */
  private soften(left: Scalar, right: Scalar, scale: number, unit = SLACK_UNIT): ModelConstraint {
    const excess = dot([1 / scale, -1 / scale], [left, right]);
    this.softened.push({ excess, unit });
    return this.variables.model.atMost(excess, this.slack.times(unit));
  }
}

/** The power of all the beams outside their present leading eigenvectors, which is 0 only at rank one. */
function strayPower({ beams, point }: Variables): Expression {
  return sum(
    beams.map((W, b) => {
      const leading = submatrix(eigenpairs(point.beams[b], point.network.backend).vectors, undefined, [0]);
      return W.inner(combination(1, identityMatrix(W.order), -1, outer(leading)));
    }),
  ).times(point.network.evenShare / point.evenShare);
}
