// The two models of channel error, as the other loops call them.
import { boundPowers, differentiateDoubts, priceKinks } from './bounded-error.js';
import { measureNorms, priceNorms } from './error-norms.js';
import { addLeaks, differentiateLeaks } from './gaussian-error.js';
import { type Int } from './lanes.js';
import { ErrorModel, Field, field } from './table.js';

/** Turns block b's received powers at the users into those that a design can count on. */
export function allowForError(point: Int, b: Int): void {
  measureNorms(point, b);
  if (field(Field.ErrorModel) === ErrorModel.Gaussian) addLeaks(b);
  else boundPowers(b);
}

/** From block b's slopes in the received powers: those in its norms, and what the preconditioner makes of them. */
export function priceError(b: Int): void {
  if (field(Field.ErrorModel) === ErrorModel.Gaussian) {
    differentiateLeaks(b);
  } else {
    differentiateDoubts(b);
    priceKinks(b);
  }
  priceNorms(b);
}
