// Constraints and objectives written in code are handed the problem that holds them, so these types share a file.
import type { Expression, Scalar } from '../conic/model/expression.js';
import type { MatrixExpression } from '../conic/model/matrix-expression.js';
import type { ConicModel } from '../conic/model/types.js';
import type { RateModel } from '../rate/model.js';
import type {
  HarvestedPower,
  InterferenceCap,
  Mask,
  PerAntennaPower,
  QuadraticConstraint,
  ReceivedTerm,
  SinrFloor,
  SmoothValue,
  SubcarrierPower,
  TotalPower,
  TransmitTerm,
} from './constraints/types.js';
import type { ChannelError } from './errors/types.js';
import type {
  EnergyEfficiency,
  ObjectiveArguments,
  PlainObjective,
  SmoothObjectiveValue,
} from './objectives/types.js';
import type { SurfaceModel, SurfaceSettings, SurfaceSettingsInput } from './surfaces/types.js';
import type { Tensor3, Tensor4, TensorInput } from './tensor.js';

/**
 * How a user adds what the stations send: `noncoherent` adds their powers, as the paper's SINR does,
 * and `coherent` adds their amplitudes.
 */
export type Combining = 'noncoherent' | 'coherent';

/** What one user needs, and what its bits are worth. */
export interface User {
  /** μ, the worth of one of this user's bits; 0 or more. */
  readonly weight: number;
  /** B, the bits that the user must get in a frame; 0 or more. */
  readonly minBits: number;
  /** ε, the chance that its packet is lost; above 0 and at most 0.5. */
  readonly errorProbability: number;
}

/** The sizes of a problem. */
export interface Dimensions {
  /** Q, base stations. */
  readonly stations: number;
  /** K, single-antenna users. */
  readonly users: number;
  /** L, subcarriers. */
  readonly subcarriers: number;
  /** N, antennas at each station. */
  readonly antennas: number;
  /** M, reflecting elements; 0 without a surface. */
  readonly elements: number;
}

/** Amplitude gains. Station q reaches user k on subcarrier l through the row hᴴ·diag(φ)·F + gᴴ, where φ = exp(jθ) on an ideal surface. */
export interface Channels {
  /** g, shape [Q, K, L, N]; absent where the direct links are blocked. */
  readonly direct?: Tensor4;
  /** F, shape [Q, L, M, N]; absent without a surface. */
  readonly bsToIrs?: Tensor4;
  /** h, shape [K, L, M]; absent without a surface. */
  readonly irsToUser?: Tensor3;
}

/** {@link Channels} in any form that the library reads: the direct links, a surface's two, or all three. */
export type ChannelsInput =
  | (Readonly<Record<'direct', TensorInput>> & Partial<Record<'bsToIrs' | 'irsToUser', undefined>>)
  | Readonly<Record<'bsToIrs' | 'irsToUser', TensorInput> & Partial<Record<'direct', TensorInput>>>
  | Channels;

/**
 * A checked problem. It is frozen and holds its own copy of the channels; JavaScript cannot freeze
 * their typed arrays, so leave those unwritten. To vary it, use `problemBuilder(problem)`.
 */
export interface Problem {
  /** The sizes, read off the channels. */
  readonly dimensions: Dimensions;
  /** The links. */
  readonly channels: Channels;
  /** σ², the noise power on one subcarrier, in W. */
  readonly noisePowerW: number;
  /** Nₚ, the symbols in a frame. */
  readonly symbolsPerFrame: number;
  /** Each station's power budget in W, length Q. */
  readonly maxPowerW: readonly number[];
  /** Each user's needs, length K. */
  readonly users: readonly User[];
  /** How a user adds what the stations send. */
  readonly combining: Combining;
  /** How SINR turns into bits. */
  readonly rateModel: RateModel;
  /** Constraints besides the budgets and the floors on bits. */
  readonly constraints: readonly Constraint[];
  /** If present, every phase is a multiple of 2π/2^phaseBits. */
  readonly phaseBits?: number;
  /** What is sought. Absent means `sum-bits`. */
  readonly objective?: Objective;
  /** What the elements can do. Absent means `ideal`. */
  readonly surface?: SurfaceModel;
  /** If present, g and h are estimates, and every SINR and count of bits is the one that a design can count on. */
  readonly channelError?: ChannelError;
}

/** An objective written in code, for the default method. It cannot be stored in a file. */
export interface CustomObjective {
  /** Marks the kind of objective. */
  readonly type: 'custom';
  /** Its name in reports, charts and errors. */
  readonly name: string;
  /** Whether a high or a low value is sought. */
  readonly sense: 'maximize' | 'minimize';
  /** The unit of its value, for reports and charts. Default: none. */
  readonly unit?: string;
  /** Its value and gradient. The value is a solution's `objectiveValue`. */
  readonly smooth: (at: ObjectiveArguments, problem: Problem) => SmoothObjectiveValue;
}

/** Any objective. All but a custom one are plain data, written in problem files just as they are here. */
export type Objective = PlainObjective | EnergyEfficiency | CustomObjective;

/** An {@link Objective}, or its type alone where it has no other fields. */
export type ObjectiveInput = Objective | PlainObjective['type'];

/** A choice of the surface's settings and the beams. */
export interface Allocation extends SurfaceSettings {
  /** w in √W, shape [Q, K, L, N]. */
  readonly beamformers: Tensor4;
}

/** An {@link Allocation} in any form that the library reads. A solution is one. */
export interface AllocationInput extends SurfaceSettingsInput {
  /** w in √W, shape [Q, K, L, N]. */
  readonly beamformers: TensorInput;
}

/** A constraint written in code, with the form that each method needs. It cannot be stored in a file. */
export interface CustomConstraint {
  /** Marks the kind of constraint. */
  readonly type: 'custom';
  /** Its name in reports and errors. */
  readonly name: string;
  /** The exact test, which alone decides feasibility: a margin that is 0 or more where the constraint holds. */
  readonly check: (allocation: Allocation, problem: Problem) => number;
  /** How far below 0 the margin may be from rounding, in the margin's own unit. Default 0. */
  readonly tolerance?: number;
  /** The form for the default method: a differentiable margin and its gradient. */
  readonly smooth?: (allocation: Allocation, problem: Problem) => SmoothValue;
  /** The form for Algorithm 1: it adds convex constraints on the lifted variables. */
  readonly lifted?: LiftedForm;
}

/** Any constraint. All but a custom one are plain data, written in problem files just as they are here. */
export type Constraint =
  | QuadraticConstraint
  | PerAntennaPower
  | SubcarrierPower
  | TotalPower
  | InterferenceCap
  | HarvestedPower
  | SinrFloor
  | Mask
  | CustomConstraint;

/**
 * Two bounds on a quantity that is not convex in the lifted variables. Both can reach it at the present
 * iterate, so they become exact as Algorithm 1 converges.
 */
export interface LiftedBounds {
  /** At most the quantity: use it where the quantity must be large. */
  readonly lower: Expression;
  /** At least the quantity: use it where the quantity must be small. */
  readonly upper: Expression;
}

/** The variables of Algorithm 1's convex subproblem, in physical units, for a custom constraint to bound. */
export interface LiftedContext {
  /** The problem being solved. */
  readonly problem: Problem;
  /** The phases and beams recovered from the present iterate, for a linearisation of your own. */
  readonly allocation: Allocation;
  /** The subproblem, for variables and cones of your own. A constraint added here is hard: β does not soften it. */
  readonly model: Omit<ConicModel, 'minimize' | 'maximize' | 'solve' | 'program'>;
  /** W = w·wᴴ for one beam, in W, N × N. */
  beamMatrix(station: number, user: number, subcarrier: number): MatrixExpression;
  /** V = v·vᴴ with v = [exp(−jθ); 1], of order M + 1. It is constant while the phases are held. */
  phaseMatrix(): MatrixExpression;
  /** The power in W that the selected beams send; all of them by default. It is exact and affine. */
  sentPower(term?: Omit<TransmitTerm, 'kind'>): Expression;
  /** The power in W that reaches a user or a probe from the selected streams, without noise. */
  receivedPower(term: Omit<ReceivedTerm, 'kind'>): LiftedBounds;
  /** χ, a lower bound on a user's linear SINR on one subcarrier. */
  sinr(user: number, subcarrier: number): Expression;
  /** A lower bound on a user's bits in a frame. */
  bits(user: number): Expression;
  /**
   * left ≤ right, for a convex left and a concave right. It is softened by the slack β, and aims 0.001% of
   * `scale` inside its bound. `scale` is the size of the two sides; by default it is read off their numbers.
   */
  atMost(left: Scalar, right: Scalar, scale?: number): void;
  /** left ≥ right, likewise. */
  atLeast(left: Scalar, right: Scalar, scale?: number): void;
}

/** Adds a custom constraint to the subproblem. It is called once for each subproblem. */
export type LiftedForm = (context: LiftedContext) => void;
