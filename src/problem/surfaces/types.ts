import type { ComplexTensor, TensorInput } from '../tensor.js';

/** The side of a STAR surface that a receiver is on: the stations' side, or the far one. */
export type Side = 'reflect' | 'transmit';

/** Each element reflects all that reaches it, at any phase: φ = exp(jθ). */
export interface IdealSurface {
  /** Marks the kind of surface. */
  readonly type: 'ideal';
}

/** An element's loss depends on its phase: φ = (β + (1 − β)·((sin(θ − δ) + 1)/2)^α)·exp(jθ). */
export interface PhaseDependentSurface {
  /** Marks the kind of surface. */
  readonly type: 'phase-dependent';
  /** β, the amplitude at the worst phase, from 0 to 1. Default 0.2. */
  readonly minAmplitude: number;
  /** δ in radians. The amplitude is 1 at δ + π/2, and β at δ − π/2. Default 0.43π. */
  readonly offsetRad: number;
  /** α, 0 or more. The higher it is, the narrower the range of good phases. Default 1.6. */
  readonly steepness: number;
}

/** Each element is in one of S measured states, the same on every subcarrier. */
export interface StateSurface<Coefficients = ComplexTensor> {
  /** Marks the kind of surface. */
  readonly type: 'states';
  /** φ in each state, of magnitude at most 1: shape [S], or [S, L] where it differs by subcarrier. */
  readonly coefficients: Coefficients;
}

/** A surface that simultaneously transmits and reflects: φ = √s·exp(jθ) to one side, and √(1 − s)·exp(jθ′) to the other. */
export interface StarSurface {
  /** Marks the kind of surface. */
  readonly type: 'star';
  /** Each user's side, length K. */
  readonly sides: readonly Side[];
}

/** What the elements can do. It is plain data, written in problem files just as it is here. */
export type SurfaceModel = IdealSurface | PhaseDependentSurface | StateSurface | StarSurface;

/** A {@link SurfaceModel} in any form that the library reads, or its type alone where its fields have defaults. */
export type SurfaceInput =
  | 'ideal'
  | 'phase-dependent'
  | IdealSurface
  | (Pick<PhaseDependentSurface, 'type'> & Partial<PhaseDependentSurface>)
  | StateSurface<TensorInput>
  | StarSurface;

/** How the elements are set. Each list has length M. */
export interface SurfaceSettings {
  /** θ in radians. On a `states` surface, the angle of each element's state on the first subcarrier. */
  readonly phases: readonly number[];
  /** On a `states` surface only: each element's state, from 0. */
  readonly elementStates?: readonly number[];
  /** On a STAR surface only: s, the share of its power that each element reflects, from 0 to 1. */
  readonly reflectedShares?: readonly number[];
  /** On a STAR surface only: θ′ in radians, the phase toward the far side. */
  readonly transmitPhases?: readonly number[];
}

/** {@link SurfaceSettings} in any form that the library reads. A solution is one. */
export interface SurfaceSettingsInput {
  /** θ in radians, length M. It may be left out without a surface, and on a `states` surface, where it is not read. */
  readonly phases?: ArrayLike<number>;
  /** On a `states` surface only: each element's state, from 0. */
  readonly elementStates?: ArrayLike<number>;
  /** On a STAR surface only: the share of its power that each element reflects. */
  readonly reflectedShares?: ArrayLike<number>;
  /** On a STAR surface only: θ′ in radians. */
  readonly transmitPhases?: ArrayLike<number>;
}
