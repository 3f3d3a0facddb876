// The command as a whole process, less Node's own start, beside the released main's.
import { spawnSync } from 'node:child_process';
import { CLI, Workplace } from '../cli/command.js';
import { releasedFolder } from '../support/released.js';
import { median, printTable, target, timed } from './report.js';

const RUNS = 21;
const RELEASED = `${releasedFolder()}/dist/cli.js`;
const place = new Workplace();

function milliseconds(args: string[], env = {}): number {
  const options = { cwd: place.folder, env: { ...process.env, XDG_CACHE_HOME: place.folder, ...env } };
  const { result, ms } = timed(() => spawnSync(process.execPath, args, options));
  if (result.status !== 0) throw new Error(`${args.join(' ')} failed\n${result.stderr}`);
  return ms;
}

place.command('scenario --out problem.json');
const rows = ['solve', 'solve problem.json'].map((line) => {
  const args = line.split(' ');
  const runs = Array.from({ length: RUNS }, () => [
    milliseconds(['-e', '0']),
    milliseconds([RELEASED, ...args]),
    milliseconds([CLI, ...args]),
    milliseconds([CLI, ...args], { NODE_DISABLE_COMPILE_CACHE: '1' }),
  ]);
  const [released, now, uncached] = [1, 2, 3].map(
    (side) => median(runs.map((run) => run[side])) - median(runs.map(([node]) => node)),
  );
  target(`${line}: time over the released main`, now / released, '<=', 0.5);
  return {
    command: line,
    'released, ms': released.toFixed(0),
    'now, ms': now.toFixed(0),
    'times as fast': (released / now).toFixed(1),
    'without the cache, ms': uncached.toFixed(0),
  };
});
place.remove();
printTable('The command as a process', rows);
