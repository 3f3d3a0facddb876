import { InputError } from '../input/error.js';
import { readObject, wrongValue } from '../input/fields.js';
import { readBeams, readPhases } from '../problem/allocation.js';
import { readProblem } from '../problem/read-problem.js';
import { type ComplexTensor, formatShape, sameShape } from '../problem/tensor.js';
import type { Allocation, Dimensions, Problem } from '../problem/types.js';
import { type VariableLayout, locateArray, mismatch, readLayout } from './variable-layout.js';
import { tryOpenArrays } from './arrays/open.js';
import type { ArrayFile } from './arrays/stored-array.js';
import { isRecord, parseJson, readDocument } from './json.js';

/** Where an allocation is in a MAT or NPZ file, if not under the library's own names and axes. */
export interface AllocationLayout {
  /** θ in radians; its axis is `M`. */
  readonly phases?: string | VariableLayout;
  /** w in √W; its axes are `Q`, `K`, `L` and `N`. */
  readonly beamformers?: string | VariableLayout;
}

/**
 * Reads `phases` and `beamformers` from a JSON, MAT or NPZ file: one of this library's solutions, or an allocation
 * made elsewhere. Whatever else the file holds is passed over.
 *
 * @param source - JSON text, or the bytes of a file in any of the three formats.
 * @param problem - The problem whose sizes the allocation must have.
 */
export function parseAllocation(
  source: string | Uint8Array,
  problem: Problem,
  layout: AllocationLayout = {},
): Allocation {
  const { dimensions } = readProblem(problem);
  const layouts = readObject(layout, 'layout', ['phases', 'beamformers']);
  const file = ArrayBuffer.isView(source) ? tryOpenArrays(source) : undefined;
  if (!file && (layouts.phases ?? layouts.beamformers) !== undefined) {
    const detail = 'only a MAT or NPZ file takes a layout; in JSON, name the fields phases and beamformers';
    throw new InputError('unsupported', '', detail);
  }
  const { phases, beamformers } = file ? fromArrays(file, dimensions, layouts) : fromJson(source);
  return {
    phases: readPhases(phases, 'phases', dimensions.elements),
    beamformers: readBeams(beamformers, 'beamformers', dimensions),
  };
}

type Fields = Partial<Record<keyof Allocation, unknown>>;

function fromJson(source: string | Uint8Array): Fields {
  const value = parseJson(source);
  if (!isRecord(value)) throw wrongValue(value, '', 'a JSON object with phases and beamformers');
  return 'format' in value ? readDocument(value, 'solution') : value;
}

function fromArrays(file: ArrayFile, dimensions: Dimensions, layouts: Fields): Fields {
  const read = (field: keyof Allocation, wanted: Record<string, number>): ComplexTensor => {
    const [axes, lengths] = [Object.keys(wanted), Object.values(wanted)];
    const array = locateArray(file, field, axes, readLayout(layouts[field] ?? {}, field, axes), field);
    if (sameShape(array.shape, lengths)) return array.read(0);
    const found = `reads as ${formatShape(axes)} = ${formatShape(array.shape)}`;
    const detail = `${found}, but the channels call for ${formatShape(lengths)}; give the stored order of its axes`;
    throw mismatch(file, 'shape-mismatch', field, detail);
  };
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = dimensions;
  const phases = M > 0 ? read('phases', { M }) : undefined;
  if (phases?.im.some((part) => part !== 0)) {
    throw new InputError(
      'invalid-value',
      'phases',
      'is complex, but must be angles in radians; save angle(phi)',
    );
  }
  return { phases: phases?.re, beamformers: read('beamformers', { Q, K, L, N }) };
}
