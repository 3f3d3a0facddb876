import { InputError } from '../../input/error.js';
import {
  isList,
  readCallback,
  readChoice,
  readList,
  readNonnegative,
  readNumber,
  readText,
  readWatts,
  wholeNumber,
} from '../../input/fields.js';
import { type FieldReaders, optional, readFields, readVariant } from '../../input/records.js';
import { isHermitian } from '../../linalg/hermitian.js';
import { readTensor } from '../read-tensor.js';
import type { ComplexTensor } from '../tensor.js';
import type { Constraint } from '../types.js';

const readIndex = (value: unknown, path: string): number => readNumber(value, path, wholeNumber(0));

const indices = optional((value, path) => {
  const list = readList(value, path, readIndex);
  if (new Set(list).size === list.length) return Object.freeze(list);
  throw new InputError('invalid-value', path, 'repeats an index; list each once');
});

function readCaps(value: unknown, path: string): unknown {
  const readRow = (row: unknown, at: string): unknown =>
    isList(row) ? Object.freeze(readList(row, at, readWatts)) : readWatts(row, at);
  return isList(value) ? Object.freeze(readList(value, path, readRow)) : readWatts(value, path);
}

/** Probes already read, so that one receiver named by several constraints stays one object. */
const checkedProbes = new WeakSet<object>();

function readProbe(value: unknown, path: string): unknown {
  if (checkedProbes.has(value as object)) return value;
  const probe = readFields(value, path, {
    direct: optional((link, at) => readTensor(link, at, ['Q', 'L', 'N'])),
    reflected: optional((link, at) => readTensor(link, at, ['L', 'M'])),
    side: optional((side, at) => readChoice(side, at, ['reflect', 'transmit'])),
  });
  if (!probe.direct && !probe.reflected) {
    throw new InputError('missing-field', path, 'has no link; give direct, reflected or both');
  }
  checkedProbes.add(probe);
  return probe;
}

function readHermitian(value: unknown, path: string): ComplexTensor {
  const matrix = readTensor(value, path, ['N', 'N']);
  const [size, columns] = matrix.shape;
  if (size === columns && isHermitian(matrix, size)) return matrix;
  throw new InputError('invalid-value', path, 'must be square and Hermitian; use (A + Aᴴ)/2');
}

const TERM_FIELDS: Record<string, FieldReaders> = {
  transmit: { stations: indices, antennas: indices, matrix: optional(readHermitian) },
  received: { at: (value, path) => (typeof value === 'object' ? readProbe : readIndex)(value, path) },
};

function readTerm(value: unknown, path: string): unknown {
  const shared = { weight: optional(readNumber), users: indices, subcarriers: indices };
  const term = readVariant(value, path, 'kind', TERM_FIELDS, shared);
  if (term.antennas && term.matrix) {
    throw new InputError('invalid-value', path, 'has both antennas and matrix; give one of them');
  }
  return term;
}

const CONSTRAINT_FIELDS: Record<Constraint['type'], FieldReaders> = {
  perAntennaPower: { maxPowerW: readCaps },
  subcarrierPower: { maxPowerW: readCaps },
  totalPower: { maxPowerW: readWatts },
  interferenceCap: { maxPowerW: readWatts, subcarriers: indices, receiver: readProbe },
  harvestedPower: { minPowerW: readWatts, subcarriers: indices, receiver: readProbe },
  sinrFloor: { user: readIndex, minSinr: readNonnegative, subcarriers: indices },
  mask: { stations: indices, users: indices, subcarriers: indices },
  quadratic: {
    atMostW: optional(readNumber),
    atLeastW: optional(readNumber),
    terms: (value, path) => Object.freeze(readList(value, path, readTerm)),
  },
  custom: {
    name: readText,
    check: readCallback,
    tolerance: optional(readNonnegative),
    smooth: optional(readCallback),
    lifted: optional(readCallback),
  },
};

/** A checked, frozen copy. What depends on the problem's sizes is checked when it is compiled. */
export function readConstraint(value: unknown, path: string): Constraint {
  const fields = readVariant(value, path, 'type', CONSTRAINT_FIELDS, { name: optional(readText) });
  const constraint = fields as unknown as Constraint;
  if (
    constraint.type === 'quadratic' &&
    constraint.atMostW === undefined &&
    constraint.atLeastW === undefined
  ) {
    throw new InputError('missing-field', path, 'has no bound; give atMostW, atLeastW or both');
  }
  if (constraint.type === 'custom' && !constraint.smooth && !constraint.lifted) {
    throw new InputError(
      'missing-field',
      path,
      `"${constraint.name}" has no form; give smooth, lifted or both`,
    );
  }
  return constraint;
}
