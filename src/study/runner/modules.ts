import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inFile } from '../../input/rewording.js';
import { modulesOf } from '../code.js';
import type { LocatedModule } from '../executor.js';
import type { CheckedStudy } from '../read-study.js';
import { sha256 } from './manifest.js';
import { readWithinLimit } from './read-file.js';

/** Finds each module that a study names, by its name there. */
export function locateModules(study: CheckedStudy, folder = '.'): Map<string, LocatedModule> {
  const located = new Map<string, LocatedModule>();
  for (const [at, { module }] of modulesOf(study)) {
    const path = module.startsWith('file:')
      ? fileURLToPath(module)
      : resolve(folder, module.replaceAll('\\', '/'));
    const digest = sha256(inFile(`${at}.module: ${module}`, () => readWithinLimit(path, 'json')));
    // Node keeps a module by its URL, so one that was edited since it was loaded needs another.
    located.set(module, { path, sha256: digest, url: `${pathToFileURL(path).href}?${digest.slice(0, 12)}` });
  }
  return located;
}
