import { InputError } from '../../input/error.js';
import { uncertaintyOf } from '../errors/index.js';
import { checkLimit, LIMITS } from '../limits.js';
import { type Receiver, userReceiver } from '../received-power.js';
import type { ComplexTensor } from '../tensor.js';
import { checkFit } from './check-fit.js';
import { expand, type Piece, range } from './expand.js';
import { forbidsBeams, forEachBeam, type ReceivedPart, type Row, type TransmitPart } from './rows.js';
import type { Probe } from './types.js';
import type { Constraint, CustomConstraint, Dimensions, Problem } from '../types.js';

/** A problem's constraints in the form that `evaluate` and both methods read. */
export interface CompiledConstraints {
  readonly rows: readonly Row[];
  /** Receiver K + i is `probes[i]`. */
  readonly probes: readonly Receiver[];
  /** 1 for each entry of the [Q, K, L, N] beams that must be exactly zero. It stands for every row that `forbidsBeams`. */
  readonly forbidden?: Uint8Array;
  readonly custom: readonly (CustomConstraint & { readonly tolerance: number })[];
}

const cache = new WeakMap<Problem, CompiledConstraints>();

export function compiledConstraints(problem: Problem): CompiledConstraints {
  const compiled = cache.get(problem) ?? compile(problem);
  cache.set(problem, compiled);
  return compiled;
}

function compile(problem: Problem): CompiledConstraints {
  const { constraints, dimensions } = problem;
  const names = uniqueNames(constraints);
  const probes: Probe[] = [];
  const everyIndex: Partial<Record<keyof Dimensions, number[]>> = {};
  const all = (axis: keyof Dimensions): number[] => (everyIndex[axis] ??= range(dimensions[axis]));
  // Under a channel error a user's own receiver holds what it can count on, so a plain sum of powers reads a copy.
  const hasError = uncertaintyOf(problem) !== undefined;
  const copies = new Map<number, Probe>();
  const copyOf = (user: number): Probe => {
    const copy = copies.get(user) ?? userReceiver(problem, user);
    copies.set(user, copy);
    return copy;
  };

  const rowsOf = (piece: Piece, name: string): Row[] => {
    const transmit: TransmitPart[] = [];
    const received: ReceivedPart[] = [];
    for (const term of piece.terms) {
      const { weight = 1, users = all('users'), subcarriers = all('subcarriers') } = term;
      if (weight === 0) continue;
      if (term.kind === 'transmit') {
        const { stations = all('stations'), antennas = all('antennas') } = term;
        transmit.push({
          weight,
          stations,
          users,
          subcarriers,
          antennas,
          matrix: term.matrix as ComplexTensor | undefined,
        });
        continue;
      }
      const at = typeof term.at === 'number' && hasError && !piece.sinr ? copyOf(term.at) : term.at;
      if (typeof at === 'object' && !probes.includes(at)) probes.push(at);
      const receiver = typeof at === 'object' ? dimensions.users + probes.indexOf(at) : at;
      received.push({ weight, receiver, users, subcarriers });
    }
    const bounds = [
      ['atMost', piece.atMostW],
      ['atLeast', piece.atLeastW],
    ] as const;
    return bounds.flatMap(([sense, boundW]) =>
      boundW === undefined
        ? []
        : { name: name + (piece.suffix ?? ''), transmit, received, sense, boundW, sinr: piece.sinr },
    );
  };
  const rows = constraints.flatMap((constraint, index) => {
    if (constraint.type === 'custom') return [];
    const path = `constraints[${index}]`;
    checkFit(constraint, path, problem);
    return expand(constraint, problem, path).flatMap((piece) => rowsOf(piece, names[index]));
  });
  checkLimit(probes.length - copies.size, LIMITS.probes, 'receivers', 'constraints');
  const custom = constraints.filter((one) => one.type === 'custom').map((one) => ({ tolerance: 0, ...one }));
  return { rows, probes: probes as Receiver[], forbidden: forbiddenEntries(rows, dimensions), custom };
}

function uniqueNames(constraints: readonly Constraint[]): string[] {
  const taken = new Set<string>();
  constraints.forEach(({ name }, index) => {
    if (name === undefined) return;
    if (taken.has(name)) {
      throw new InputError(
        'invalid-value',
        `constraints[${index}].name`,
        `"${name}" is used twice; rename one`,
      );
    }
    taken.add(name);
  });
  return constraints.map(({ name, type }) => {
    let free = name ?? type;
    for (let copy = 2; name === undefined && taken.has(free); copy++) free = `${type}#${copy}`;
    taken.add(free);
    return free;
  });
}

function forbiddenEntries(rows: readonly Row[], dimensions: Dimensions): Uint8Array | undefined {
  const parts = rows.filter(forbidsBeams).flatMap((row) => row.transmit);
  if (parts.length === 0) return undefined;
  const { stations, users, subcarriers, antennas } = dimensions;
  const forbidden = new Uint8Array(stations * users * subcarriers * antennas);
  for (const part of parts) {
    forEachBeam(dimensions, part, (offset) => part.antennas.forEach((n) => (forbidden[offset + n] = 1)));
  }
  return forbidden;
}
