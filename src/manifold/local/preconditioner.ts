import type { Vector } from '../kernels/points.js';
import type { Model } from '../model/model.js';
import { movesCoefficients } from '../model/settings.js';
import { PenaltyCurvature } from './penalty-curvature.js';
import { type DescentSettings, SEARCH_SETTINGS } from './settings.js';

/** Newton's step is ½·P⁻¹·gradient in the beams. The estimates of curvature err on the high side. */
const BEAM_STEP = 0.6;
const PHASE_STEP = 0.9;
/** The surface's nulls are modelled one by one once their curvature is this many times the rest. */
const STIFF_NULLS = 1;
/** Their matrix is factored again after this many steps: the more, the dearer it is. */
const REFACTOR_STEPS = { least: 3, most: 6 };

/** The users' own gradients take about a step each, so they are kept for this many steps for each user. */
const RATE_GRADIENT_STEPS_FOR_USER = 0.4;

/** About the inverse of the Lagrangian's curvature: in the beams, the slacks and the surface, and from the penalties. */
export class Preconditioner {
  private settings = SEARCH_SETTINGS;
  /** Each moving variable's share of the curvature. `Infinity` holds it still. */
  private readonly curvatureShares: Float64Array;
  private penalties?: PenaltyCurvature;
  private modelsNulls = false;
  private untilRefactor = 0;
  private untilRateGradients = 0;

  constructor(private readonly model: Model) {
    this.curvatureShares = new Float64Array(
      model.surface.curvatures.length * model.network.problem.dimensions.elements,
    );
  }

  /** Takes the settings of a new descent. */
  begin(settings: DescentSettings): void {
    this.settings = settings;
    if (movesCoefficients(settings)) this.shareCurvature();
    this.modelsNulls = false;
    this.untilRateGradients = 0;
    this.untilRefactor = movesCoefficients(settings) && settings.beams !== 'fixed' ? 0 : Infinity;
  }

  /** Prepares a step from the point last differentiated. Returns the work that the nulls took, in steps. */
  update(point: Vector, gradient: Vector): number {
    const work = this.untilRefactor-- <= 0 ? this.factorNulls(point) : 0;
    if (this.settings.modelsPenalties) this.factorPenalties(point, gradient);
    return work;
  }

  apply(out: Vector, vector: Vector): void {
    this.applyWithoutPenalties(out, vector);
    if (this.settings.modelsPenalties) this.penalties?.correct(out);
  }

  private shareCurvature(): void {
    const { curvatureShares, model } = this;
    const { movesSurface, heldPhases } = this.settings;
    const { elementGains } = model.network.channels;
    const { curvatures, sides } = model.surface;
    for (let run = 0, i = 0; run < curvatures.length; run++) {
      for (let m = 0; m < elementGains.length; m++, i++) {
        const isHeld = run < sides && (!movesSurface || heldPhases?.[i]);
        curvatureShares[i] = isHeld ? Infinity : curvatures[run] * elementGains[m];
      }
    }
  }

  /** Factors the Gauss-Newton matrix of the phases, where the surface makes nulls. If they are too many, it stops trying. */
  private factorNulls(point: Vector): number {
    const { network, surfaceCurvature, leakageCurvature } = this.model;
    const stiff = leakageCurvature > STIFF_NULLS * surfaceCurvature;
    this.modelsNulls = stiff && network.nullCurvature.factor(point, surfaceCurvature, this.curvatureShares);
    const costInSteps = stiff ? network.nullCurvature.cost / network.stepCost : 0;
    const interval = Math.min(Math.max(REFACTOR_STEPS.least, costInSteps / 2), REFACTOR_STEPS.most);
    this.untilRefactor = stiff && !this.modelsNulls ? Infinity : interval - 1;
    return costInSteps;
  }

  private factorPenalties(point: Vector, gradient: Vector): void {
    const { model } = this;
    if (!PenaltyCurvature.fits(model)) return;
    this.penalties ??= new PenaltyCurvature(model, (out, vector) => this.applyWithoutPenalties(out, vector));
    if (this.untilRateGradients-- <= 0) {
      this.penalties.findGradients(point, gradient, this.settings);
      this.untilRateGradients = Math.floor(model.rates.floors.length * RATE_GRADIENT_STEPS_FOR_USER);
    }
    this.penalties.factor();
  }

  private applyWithoutPenalties(out: Vector, vector: Vector): void {
    const { model, settings } = this;
    const { points } = model.network;
    const { slackCurvatures } = model.budgets;
    if (settings.beams === 'free') model.network.streams.precondition(out, vector, BEAM_STEP);
    else points.clear(out);
    points.applyMasks(out);
    for (let q = 0; q < slackCurvatures.length; q++) {
      points.setSlack(out, q, (BEAM_STEP * points.slack(vector, q)) / slackCurvatures[q]);
    }
    if (!movesCoefficients(settings)) points.clearSettings(out);
    else if (this.modelsNulls) model.network.nullCurvature.precondition(out, vector, PHASE_STEP);
    else
      points.scaleSettings(
        out,
        vector,
        PHASE_STEP / (model.surfaceCurvature + model.leakageCurvature),
        this.curvatureShares,
      );
  }
}
