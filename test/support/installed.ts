// Empty projects with the package installed in them, as a user would have.
import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const scratch = mkdtempSync(join(tmpdir(), 'irs-urllc-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function shell(command: string, cwd = '.'): string {
  // What `npm run` exports about this project must not reach an npm that runs in another.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  );
  return execSync(command, { cwd, env, encoding: 'utf8', shell: 'bash', stdio: ['ignore', 'pipe', 'pipe'] });
}

/** Packs dist as it stands, and returns the tarball's path. */
export function pack(): string {
  const [{ filename }] = JSON.parse(
    shell(`npm pack --ignore-scripts --json --pack-destination '${scratch}'`),
  );
  return join(scratch, filename);
}

export function projectWith(name: string, source: string): string {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, private: true, type: 'module' }));
  shell(`npm install --no-audit --no-fund --prefer-offline '${source}'`, folder);
  return folder;
}

/** The fenced blocks of a Markdown text. */
export function codeBlocks(text: string): { language: string; code: string }[] {
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));
}
