// What the default method needs of a surface: a smooth map from real variables to the coefficients φ.
import type { ComplexTensor } from '../tensor.js';
import type { SurfaceSettings } from './types.js';

/** One point's variables, and the coefficients that a surface writes from them. */
export interface CoefficientWriter {
  variable(index: number): number;
  /** The cosine and sine of a variable that moves. */
  cos(index: number): number;
  sin(index: number): number;
  /** Sets φ toward one side. */
  set(side: number, element: number, re: number, im: number): void;
  /** Sets its derivative in the element's `own`th variable. Those never set are 0. */
  setDerivative(own: number, side: number, element: number, re: number, im: number): void;
  /** With rows T of the form's table, sets φ = T[base] + a·T[from] + b·T[to]. `weights` holds a, b and their derivatives. */
  mix(element: number, base: number, from: number, to: number, weights: Float64Array): void;
}

/** The levels that each phase must end on. */
export interface Grid {
  readonly levels: number;
  /** The usual angle between neighbours. */
  readonly step: number;
  /** The level that a phase is on, or else the nearest. */
  levelOf(variables: ArrayLike<number>, phase: number): number;
  angleOf(level: number): number;
  put(variables: Float64Array, phase: number, level: number): void;
  /** The levels that a local search tries from this one. */
  neighbours(level: number): readonly number[];
}

/** A function's slopes in the settings. */
export type SettingSlopes = Partial<Omit<SurfaceSettings, 'elementStates'>>;

/**
 * The variables come in runs of M, one entry for each element. The first `sides` runs are the phases toward each side.
 * The first `curvatures.length` runs are angles that a descent moves, and any others only label a point.
 */
export interface SurfaceForm {
  readonly runs: number;
  /** The coefficients of one element. With two, side 1 is the far one. */
  readonly sides: 1 | 2;
  /** For each run that moves, its curvature beside that in an element's common phase. */
  readonly curvatures: readonly number[];
  /** About the mean of |dφ/dθ|². */
  readonly meanGain: number;
  /** Whether the best phase for one element alone may be far from a phase that is only locally best. */
  readonly hasDip?: boolean;
  /** Rows of coefficients for {@link CoefficientWriter.mix}, shape [rows, 1 or L]. */
  readonly table?: ComplexTensor;
  /** Present where the phases are discrete. */
  readonly grid?: Grid;
  /** The variables whose coefficients point about along these angles, M for each side. */
  variablesToward(angles: readonly number[]): readonly number[];
  variablesOf(settings: SurfaceSettings): readonly number[];
  settingsOf(variables: Float64Array): SurfaceSettings;
  /** The chain rule: adds `factor` times a function's slopes in the variables to `out`. */
  addSlopes(out: Float64Array, factor: number, slopes: SettingSlopes, variables: Float64Array): void;
  /** Absent where φ = exp(jθ), which the kernels find themselves. */
  write?(out: CoefficientWriter): void;
}
