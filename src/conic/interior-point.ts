import { checkDeadline, DeadlinePassed } from '../linalg/deadline.js';
import type { Algebra } from '../linalg/kernels.js';
import type { Candidate } from './check/optimality.js';
import { equilibrate, type Equilibrated, isDrastic, unscaled } from './equilibrate.js';
import { Findings, type Iterate } from './findings.js';
import { logScales } from './log-scales.js';
import { certifiedOutcome, emptyOutcome, type Outcome, outcomeOf } from './outcome.js';
import { Path } from './path.js';
import { scalesAtPoint } from './point-scales.js';
import type { Point, Program } from './program.js';
import { NEAR_RAY } from './progress.js';
import { relaxationOf } from './relaxation.js';
import { after, type Settings } from './settings.js';
import type { ConicStatus } from './types.js';
import { onFace, type WorkingForm, workingForm } from './working-form.js';

type Limit = 'iteration-limit' | 'time-limit';

const MOST_RESTARTS = 4;
/** An error this small is rounding, which no other start can lower. */
const ROUNDING = 1e-12;

/**
 * Solves a program, yielding after each step. Most take one path. The data can only hint at the size of the
 * solution, though, so a path whose end fails its check is followed by another that starts at that end's size.
 */
export function* interiorPoint(
  algebra: Algebra,
  program: Program,
  settings: Settings,
): Generator<void, Outcome> {
  const solver = new InteriorPoint(algebra, program, settings);
  try {
    yield* solver.run();
    return solver.outcome(solver.outOfSteps ? 'iteration-limit' : undefined);
  } catch (error) {
    if (!(error instanceof DeadlinePassed)) throw error;
    return solver.outcome('time-limit');
  }
}

class InteriorPoint {
  private readonly findings: Findings;
  private readonly paths: Path[] = [];
  private scaling: Equilibrated;
  private restarts = 0;

  constructor(
    private readonly algebra: Algebra,
    private readonly program: Program,
    private readonly settings: Settings,
  ) {
    this.findings = new Findings(algebra, program, settings);
    this.scaling = unscaled(program);
  }

  get outOfSteps(): boolean {
    return this.steps >= this.settings.maxIterations;
  }

  *run(): Generator<void, void> {
    const { findings, settings } = this;
    this.scaling = this.scaledByData(this.program);
    const end = yield* this.follow(onFace(workingForm(this.scaling), this.algebra));
    if (settings.prescaled) return settings.equilibrate ? yield* this.restartFrom(end) : undefined;
    const seemsInfeasible =
      end.measures.infeasibility <= NEAR_RAY && findings.error > settings.looseTolerance;
    if (this.undecided && seemsInfeasible) yield* this.seekProofInRelaxation();
    yield* this.restartFrom(end);
    const smallerStart = this.undecided ? findings.smallerStart() : undefined;
    const doubtful =
      smallerStart || (findings.error > settings.looseTolerance && !findings.likelyCertificate);
    if (doubtful && this.undecided) yield* this.seekProofInRelaxation(findings.best);
    if (!smallerStart || !this.undecided) return;
    findings.doubtBest();
    yield* this.follow(this.scaledAt(smallerStart));
  }

  outcome(limit?: Limit): Outcome {
    const { findings, steps } = this;
    const nearest = this.paths.at(-1)?.nearest;
    if (limit === 'time-limit' && nearest) findings.offerSolution(nearest);
    const certificate = findings.certificate ?? (limit ? undefined : findings.likelyCertificate);
    if (certificate) return certifiedOutcome(certificate, steps);
    const { best } = findings;
    return best
      ? outcomeOf(this.statusOf(best, limit), best, steps)
      : emptyOutcome(limit ?? 'stalled', this.program, steps);
  }

  private statusOf(best: Candidate, limit?: Limit): ConicStatus {
    const error = this.findings.finalError();
    const { tolerance, looseTolerance } = this.settings;
    const earned = error <= tolerance ? 'optimal' : error <= looseTolerance ? 'almost-optimal' : 'stalled';
    if (!limit) return earned;
    // Steps that ran out after two restarts had stalled are not what is lacking.
    if (earned === 'stalled') return limit === 'iteration-limit' && this.restarts >= 2 ? earned : limit;
    // A limit that cut short the first path, or a search for lost constants, leaves the point unconfirmed.
    const finished = best.cancellationError <= tolerance || this.paths.length > 1;
    return finished && !this.findings.smallerStart() ? earned : limit;
  }

  private get steps(): number {
    return this.paths.reduce((sum, path) => sum + path.steps, 0);
  }

  private get undecided(): boolean {
    return !this.findings.certificate && !this.outOfSteps;
  }

  private *restartFrom(end: Iterate): Generator<void, void> {
    const { findings } = this;
    const { tolerance, looseTolerance } = this.settings;
    const unsolved = (): boolean => this.undecided && findings.error > Math.max(tolerance, ROUNDING);
    if (!unsolved()) return;
    const drastic = isDrastic(this.scaling);
    const { nearest } = this.paths[0];
    const converged = nearest !== undefined && nearest.measures.error <= tolerance;
    // A program with no interior ends almost optimal from any start, and one that was badly scaled does not.
    let promising = drastic || converged;
    // A path that converged on too coarse a scale drifts off afterwards, so its end says less of the solution's size.
    if (converged && !findings.isPassedBy(end)) end = nearest;
    while (this.restarts < MOST_RESTARTS && unsolved()) {
      const { error } = findings;
      if (error <= looseTolerance && !promising && !findings.isPassedBy(end)) return;
      end = yield* this.follow(this.scaledAt(end.given('point')));
      if (findings.likelyCertificate || this.outOfSteps) return;
      this.restarts++;
      // Rounding noise in the data can pass for tiny units, and then the program is better off as it came.
      if (this.restarts === 1 && drastic && unsolved())
        yield* this.follow(workingForm(unscaled(this.program)));
      promising = findings.error < error / 10;
    }
  }

  private *seekProofInRelaxation(point?: Point): Generator<void, void> {
    const relaxation = relaxationOf(this.findings.equations, point);
    if (!relaxation) return;
    const form = workingForm(this.scaledByData(relaxation.program));
    const toGiven: WorkingForm['toGiven'] = (iterate, tau) => relaxation.pad(form.toGiven(iterate, tau));
    yield* this.follow({ ...form, relaxed: true, toGiven });
  }

  private scaledByData(program: Program): Equilibrated {
    const { settings } = this;
    return settings.equilibrate
      ? equilibrate(program, logScales(program, settings.deadline))
      : unscaled(program);
  }

  private scaledAt(point: Point): WorkingForm {
    const { equations, ray } = this.findings;
    this.scaling = equilibrate(
      this.program,
      scalesAtPoint(equations, point, this.scaling, ray !== undefined),
    );
    return workingForm(this.scaling);
  }

  /** Gives the iterate at which the path ends. */
  private *follow(form: WorkingForm): Generator<void, Iterate> {
    const { algebra, findings, settings, paths } = this;
    const { deadline, tolerance } = settings;
    checkDeadline(deadline);
    const path = new Path(findings, paths.length === 0 ? settings : after(this.steps, settings));
    paths.push(path);
    algebra.heap.clear();
    const end = yield* path.follow({ ...algebra, deadline }, form);
    if (path.nearest && !findings.certificate && findings.error > tolerance)
      findings.offerSolution(path.nearest);
    return end;
  }
}
