import type { Algebra } from '../linalg/kernels.js';
import { isFiniteVector } from '../linalg/vectors.js';
import {
  bestRay,
  type CertificateKind,
  isCertain,
  isLikely,
  type Ray,
  unanswered,
} from './check/certificate.js';
import { LostConstants } from './check/lost-constants.js';
import { bestCandidate, type Candidate, isBetter, plainCandidate, versionsOf } from './check/optimality.js';
import { Equations } from './check/residuals.js';
import type { Measures } from './measure.js';
import type { Point, Program } from './program.js';
import type { Settings } from './settings.js';

/** A point may leave this many times the tolerance of a ray unanswered. */
const ANSWERED = 100;

/** An iterate in the program as given, worked out only when it is needed. */
export interface Iterate {
  readonly measures: Measures;
  /** The point that it stands for, or its rays. */
  given(as: 'point' | 'rays'): Point;
  /** The same after `projection`, while the method still stands at this iterate. */
  projected?(as: 'point' | 'rays'): Point;
}

/** The best solution and the best ray that a solve has found, each checked in the program as given. */
export class Findings {
  best?: Candidate;
  ray?: Ray;
  /** The iterate that `best` was made from. */
  private source?: Iterate;
  /** The last point that answered the ray, and so showed it to be no certificate. */
  private answer?: Point;
  private known?: Equations;

  constructor(
    private readonly algebra: Algebra,
    private readonly program: Program,
    private readonly settings: Settings,
  ) {}

  get equations(): Equations {
    return (this.known ??= new Equations(this.program));
  }

  /** The error that another start might lower. */
  get error(): number {
    return this.best ? Math.max(this.best.error, this.best.firmGap) : Infinity;
  }

  get certificate(): Ray | undefined {
    return this.ray && isCertain(this.ray) ? this.ray : undefined;
  }

  /** A ray that falls short of certainty by no more than rounding explains, and that no point has answered. */
  get likelyCertificate(): Ray | undefined {
    return this.ray && isLikely(this.ray) && !this.answers(this.answer) && !this.answers(this.best)
      ? this.ray
      : undefined;
  }

  /** What would be reported of an iterate. */
  assess(iterate: Iterate): Candidate {
    const { settings } = this;
    const point = iterate.given('point');
    const { measures } = iterate;
    if (settings.prescaled) {
      return {
        ...measures,
        ...point,
        cancellationError: measures.error,
        firmGap: measures.gap,
        objectiveDoubt: 0,
      };
    }
    if (!this.isNear(measures.error))
      return this.facingRay(plainCandidate(this.equations, point, settings.tolerance));
    const own = versionsOf(this.equations, point, settings);
    const candidate = this.facingRay(bestCandidate(this.equations, [own], settings));
    if (candidate.cancellationError <= settings.tolerance || !iterate.projected) return candidate;
    const projected = versionsOf(this.equations, this.confined(iterate.projected('point'), point), settings);
    return this.facingRay(bestCandidate(this.equations, [projected, own], settings));
  }

  /** Assesses an iterate, and keeps it if it is the best so far. */
  offerSolution(iterate: Iterate): Candidate {
    const candidate = this.assess(iterate);
    const finite = [candidate.x, candidate.s, candidate.z].every(isFiniteVector);
    if (finite && (!this.best || isBetter(candidate, this.best, this.settings.tolerance)))
      [this.best, this.source] = [candidate, iterate];
    if (this.answers(candidate)) this.answer = candidate;
    return candidate;
  }

  offerRay(iterate: Iterate, kind: CertificateKind): void {
    const rays = iterate.given('rays');
    const directions = iterate.projected ? [this.confined(iterate.projected('rays'), rays), rays] : [rays];
    const ray = bestRay(this.equations, kind, directions);
    if (!ray || ray.doubt >= (this.ray?.doubt ?? Infinity)) return;
    const solved = kind === 'primal-infeasible' && this.error <= this.settings.tolerance;
    if (solved && this.lostConstants()?.support(ray.z) === false) return;
    this.ray = ray;
    this.best &&= this.facingRay(this.best);
  }

  /** Whether an iterate's objective lies below the best solution's by far more than that one's error allows. */
  isPassedBy({ measures }: Iterate): boolean {
    const { best } = this;
    return !best || measures.objective < best.objective - 100 * best.error * Math.abs(best.objective);
  }

  /** Lets any later solution within the tolerance replace the best one. */
  doubtBest(): void {
    this.best &&= { ...this.best, cancellationError: Infinity };
  }

  /** If the best solution is so large that it may hide a contradiction, a point of the size that would show it. */
  smallerStart(): Point | undefined {
    return this.source && this.lostConstants()?.shrink(this.source.given('point'));
  }

  /** The error that decides the best solution's status, once no other start is left to try. */
  finalError(): number {
    return Math.max(this.best?.error ?? Infinity, this.lostConstants()?.error ?? 0);
  }

  private lostConstants(): LostConstants | undefined {
    const { best, settings } = this;
    if (!best || settings.prescaled || !this.isNear(best.error)) return undefined;
    return new LostConstants(this.equations, best, settings.tolerance, this.algebra);
  }

  private isNear(error: number): boolean {
    return error <= Math.max(this.settings.tolerance, this.settings.looseTolerance);
  }

  private answers(point?: Point): boolean {
    return this.ray !== undefined && point !== undefined && unanswered(this.equations, this.ray, point) < 0.5;
  }

  /** A candidate's errors, raised by as much as it leaves the ray unanswered. */
  private facingRay(candidate: Candidate): Candidate {
    if (!this.ray) return candidate;
    const doubt = unanswered(this.equations, this.ray, candidate) / ANSWERED;
    const [error, cancellationError] = [candidate.error, candidate.cancellationError].map((own) =>
      Math.max(own, doubt),
    );
    return { ...candidate, error, cancellationError };
  }

  private confined(point: Point, inside: Point): Point {
    const { cones } = this.equations;
    cones.confine(point.s, inside.s, 'primal', this.algebra);
    cones.confine(point.z, inside.z, 'dual', this.algebra);
    return point;
  }
}
