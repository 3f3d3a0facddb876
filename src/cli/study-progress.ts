import type { StudyProgress } from '../study/types.js';
import { formatDuration, note, statusLine } from './terminal.js';

const BAR_WIDTH = 30;
const LOG_EVERY_MS = 10_000;

/** An `onProgress` that shows a bar and the time left, judged by this run's own trials. */
export function studyProgress(): (progress: StudyProgress) => void {
  const show = statusLine(LOG_EVERY_MS);
  let first: { done: number; at: number } | undefined;
  return ({ done, total }) => {
    if (!first && done > 0) note(`Resuming: ${done} of ${total} trials are already done`);
    first ??= { done, at: performance.now() };
    const elapsed = performance.now() - first.at;
    const left =
      done > first.done ? `, ${formatDuration((elapsed * (total - done)) / (done - first.done))} left` : '';
    const bar = '#'
      .repeat(total === 0 ? BAR_WIDTH : Math.floor((BAR_WIDTH * done) / total))
      .padEnd(BAR_WIDTH, '-');
    show(
      `[${bar}] ${done}/${total} trials${done === total ? ` in ${formatDuration(elapsed)}` : left}`,
      done === total,
    );
  };
}
