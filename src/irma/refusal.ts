import { InputError } from '../input/error.js';
import { surfaceTypeOf } from '../problem/surfaces/index.js';
import type { Problem } from '../problem/types.js';

/** The error for a surface or a channel error whose received powers are not linear in V and in W, if there is one. */
export function liftingRefusal(problem: Problem): InputError | undefined {
  const refusal = (path: string, name: string, taken: string): InputError =>
    new InputError(
      'unsupported',
      path,
      `"${name}" cannot be solved by the method "irma", which takes only "${taken}"; use the method "manifold"`,
    );
  const [surface, error] = [surfaceTypeOf(problem), problem.channelError?.model ?? 'gaussian'];
  if (surface !== 'ideal') return refusal('surface', surface, 'ideal');
  return error === 'gaussian' ? undefined : refusal('channelError', error, 'gaussian');
}
