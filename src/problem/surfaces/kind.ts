import type { FieldReaders } from '../../input/records.js';
import type { Random } from '../random.js';
import type { ComplexTensor } from '../tensor.js';
import type { Problem } from '../types.js';
import type { SurfaceForm } from './form.js';
import type { Side, SurfaceModel, SurfaceSettings } from './types.js';

/** φ toward each side, shape [1, M], or [L, M] where it differs by subcarrier. */
export type Coefficients = Readonly<Record<Side, ComplexTensor>>;

export type GivenSettings = Partial<Record<keyof SurfaceSettings, unknown>>;

/** All that the library knows of one type of surface. */
export interface SurfaceKind<Given extends SurfaceModel = SurfaceModel> {
  /** Its fields besides `type`. */
  readonly fields: FieldReaders;
  /** The settings that an allocation must have. */
  readonly needs: readonly (keyof SurfaceSettings)[];
  /** Refuses a surface that does not fit its problem. */
  check?(problem: Problem, surface: Given): void;
  /** `pathOf` names each setting in an error. */
  readSettings(
    given: GivenSettings,
    pathOf: (name: keyof SurfaceSettings) => string,
    elements: number,
    surface: Given,
  ): SurfaceSettings;
  /** The settings that phases alone stand for, unless they leave some open. */
  settingsAt(phases: readonly number[], surface: Given): SurfaceSettings | undefined;
  draw(random: Random, elements: number, surface: Given): SurfaceSettings;
  /** The exact φ. */
  coefficients(settings: SurfaceSettings, surface: Given): Coefficients;
  /** The largest |φ|, if that is not 1. */
  peakAmplitude?(surface: Given): number;
  /** `isHeld` says that the caller has fixed the settings. */
  form(problem: Problem, surface: Given, isHeld: boolean): SurfaceForm;
}
