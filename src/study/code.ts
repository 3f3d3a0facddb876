import { InputError } from '../input/error.js';
import { closestName, describe } from '../input/fields.js';
import type { LocatedModule, StudyInputs } from './executor.js';
import type { CheckedStudy } from './read-study.js';
import type { ChannelGenerator, ModuleExport, SchemeFunction } from './types.js';

/** A study's functions: its generator, and one entry for each scheme. */
export interface StudyCode {
  readonly channels?: ChannelGenerator;
  readonly schemes: readonly (SchemeFunction | undefined)[];
}

/** Each place in a study that names a module, with its path. */
export function modulesOf({ channels, schemes }: CheckedStudy): [path: string, source: ModuleExport][] {
  const parts = [
    ['channels', channels] as const,
    ...schemes.map((one, i) => [`schemes[${i}]`, one] as const),
  ];
  return parts.flatMap(([path, part]) =>
    typeof part === 'object' && part.module !== undefined ? [[path, part as ModuleExport]] : [],
  );
}

async function importFunction(url: string, name: string, path: string): Promise<unknown> {
  let exports: Record<string, unknown>;
  try {
    exports = (await import(/* @vite-ignore */ /* webpackIgnore: true */ url)) as Record<string, unknown>;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : describe(cause);
    throw new InputError('callback-failed', `${path}.module`, `cannot be loaded: ${reason}`, { cause });
  }
  // A CommonJS module's exports may all be inside its default one.
  const all = { ...(typeof exports.default === 'object' && exports.default), ...exports } as typeof exports;
  const names = Object.keys(all).filter((one) => typeof all[one] === 'function');
  if (names.includes(name)) return all[name];
  const near = closestName(name, names);
  const mend = near ? `did you mean "${near}"?` : `it exports ${names.join(', ') || 'none'}`;
  throw new InputError(
    'missing-field',
    `${path}.export`,
    `the module exports no function "${name}"; ${mend}`,
  );
}

export async function loadCode({ study, modules }: Omit<StudyInputs, 'files'>): Promise<StudyCode> {
  const loaded = new Map<string, unknown>();
  for (const [path, { module, export: name = 'default' }] of modulesOf(study))
    loaded.set(path, await importFunction((modules.get(module) as LocatedModule).url, name, path));
  const { channels, schemes } = study;
  return {
    channels:
      typeof channels === 'function' ? channels : (loaded.get('channels') as ChannelGenerator | undefined),
    schemes: schemes.map((one, i) =>
      typeof one === 'string'
        ? undefined
        : (one.solve ?? (loaded.get(`schemes[${i}]`) as SchemeFunction | undefined)),
    ),
  };
}
