// Runs the built command as a user would.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');
const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

/** A temporary folder to run the command in. It looks as if the package were installed there. */
export class Workplace {
  readonly folder = mkdtempSync(join(tmpdir(), 'irs-urllc-'));

  constructor() {
    mkdirSync(this.path('node_modules/.bin'), { recursive: true });
    symlinkSync(ROOT, this.path('node_modules/irs-urllc'));
    symlinkSync(CLI, this.path('node_modules/.bin/irs-urllc'));
  }

  path = (...names: string[]) => join(this.folder, ...names);
  read = (name: string) => readFileSync(this.path(name), 'utf8');
  remove = () => rmSync(this.folder, { recursive: true, force: true });

  /** The arguments are split at spaces. */
  run = (line: string, input?: string) =>
    spawnSync(process.execPath, [CLI, ...line.split(' ')], { cwd: this.folder, encoding: 'utf8', input });

  start = (line: string) => spawn(process.execPath, [CLI, ...line.split(' ')], { cwd: this.folder });

  /** Runs any program, and returns what it prints or throws if it fails. */
  execute(program: string, args: string[], env: object = {}): string {
    const { status, stdout, stderr, error } = spawnSync(program, args, {
      cwd: this.folder,
      encoding: 'utf8',
      env: { ...process.env, PATH: `${this.path('node_modules/.bin')}:${process.env.PATH}`, ...env },
    });
    if (status === 0) return stdout;
    throw new Error(`${program} ${args.join(' ')} failed (${error ?? status})\n${stdout}${stderr}`);
  }

  command = (line: string) => this.execute(process.execPath, [CLI, ...line.split(' ')]);

  /** Runs the command, and returns its time and its peak memory. */
  measure(line: string): { ms: number; peakMb: number } {
    const began = performance.now();
    const printed = this.execute(process.execPath, ['--import', REPORT_MEMORY, CLI, ...line.split(' ')]);
    return { ms: performance.now() - began, peakMb: Number(printed.trim().split('\n').at(-1)) / 1024 };
  }

  /** Every file under a folder, with its content. */
  snapshot(name: string) {
    const names = readdirSync(this.path(name), { recursive: true, encoding: 'utf8' });
    const files = names.filter((file) => statSync(this.path(name, file)).isFile());
    return Object.fromEntries(files.map((file) => [file, this.read(join(name, file))]));
  }

  /** The rows of a CSV file that has no quoted cells. */
  csv(name: string): Record<string, string>[] {
    const [header, ...rows] = this.read(name)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return rows.map((row) => Object.fromEntries(header.map((column, i) => [column, row[i]])));
  }
}

export async function until(what: string, holds: () => boolean, limitMs = 60_000): Promise<void> {
  for (const deadline = Date.now() + limitMs; !holds();) {
    if (Date.now() > deadline) throw new Error(`gave up waiting until ${what}`);
    await new Promise((resume) => setTimeout(resume, 20));
  }
}
