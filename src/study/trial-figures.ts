import { allocating } from '../input/memory.js';
import { FIGURES, type Outcome } from './outcome.js';

/** Memory is taken for this many trials at a time, as they end. */
const CHUNK = 256;

type Figures = Pick<Outcome, (typeof FIGURES)[number] | 'userBits'>;

/** The figures and each user's bits in the trials of one scheme at one value. NaN stands for none. */
export class TrialFigures {
  private readonly chunks: Float64Array[][] = [];

  set(trial: number, outcome: Outcome): void {
    const values = [...FIGURES.map((name) => outcome[name] ?? NaN), ...(outcome.userBits ?? [])];
    const columns = (this.chunks[Math.floor(trial / CHUNK)] ??= []);
    values.forEach((value, column) => {
      if (Number.isNaN(value)) return;
      (columns[column] ??= allocating(() => new Float64Array(CHUNK).fill(NaN)))[trial % CHUNK] = value;
    });
  }

  get(trial: number): Figures {
    const values = Array.from(
      this.chunks[Math.floor(trial / CHUNK)] ?? [],
      (column) => column?.[trial % CHUNK] ?? NaN,
    );
    const figures: { -readonly [Name in keyof Figures]: Figures[Name] } = {};
    FIGURES.forEach((name, column) => {
      if (Number.isFinite(values[column])) figures[name] = values[column];
    });
    const userBits = values.slice(FIGURES.length).filter(Number.isFinite);
    if (userBits.length > 0) figures.userBits = userBits;
    return figures;
  }
}
