/** Thrown out of work that has run past its deadline, for whoever set the deadline to catch. */
export class DeadlinePassed extends Error {}

/** Ends the work in hand if `performance.now()` has reached the deadline. Without one it reads no clock. */
export function checkDeadline(deadline = Infinity): void {
  if (deadline < Infinity && performance.now() >= deadline) throw new DeadlinePassed();
}
