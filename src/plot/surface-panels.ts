import { wrapPhase } from '../problem/phases.js';
import { coefficientsOf, surfaceTypeOf } from '../problem/surfaces/index.js';
import type { SurfaceSettings } from '../problem/surfaces/types.js';
import type { Problem } from '../problem/types.js';
import { countAxis } from './axes.js';
import { ASPECT, type Panel } from './draw.js';
import { MAIN_COLOUR } from './series.js';

const PHASE_AXIS = {
  scale: { domain: [0, 4], padding: 6, nice: false },
  axis: { values: [0, 1, 2, 3, 4], labelExpr: "['0', 'π/2', 'π', '3π/2', '2π'][datum.value]" },
};
const UNIT_AXIS = { scale: { domain: [0, 1], padding: 6, nice: false }, axis: { tickCount: 5 } };

function elementPanel(values: readonly number[], title: string, axis: object): Panel[] {
  if (values.every((value) => value === 0)) return [];
  const view = {
    data: { values: values.map((value, element) => ({ element, value })) },
    mark: { type: 'point', color: MAIN_COLOUR, size: values.length > 200 ? 8 : 32 },
  };
  const x = countAxis('element', 'Reflecting element (from 0)', 0, values.length - 1);
  return [{ aspect: ASPECT.stacked, x, y: { field: 'value', type: 'quantitative', title, ...axis }, view }];
}

const phasePanel = (phases: readonly number[], title: string): Panel[] =>
  elementPanel(
    phases.map((phase) => wrapPhase(phase) / (Math.PI / 2)),
    title,
    PHASE_AXIS,
  );

/** One panel for each of the surface's settings that is not all zero, and one for its amplitudes where no setting shows them. */
export function surfacePanels(problem: Problem, settings: SurfaceSettings): Panel[] {
  const { phases, elementStates, reflectedShares, transmitPhases } = settings;
  if (reflectedShares && transmitPhases) {
    return [
      ...elementPanel(reflectedShares, 'Reflected share s', UNIT_AXIS),
      ...phasePanel(phases, 'Reflect phase θ (rad)'),
      ...phasePanel(transmitPhases, 'Transmit phase θ′ (rad)'),
    ];
  }
  const { re, im } = coefficientsOf(problem, settings).reflect;
  const amplitudes = phases.map((_, m) => Math.hypot(re[m], im[m]));
  const stateAxis = { scale: { padding: 6, nice: false }, axis: { format: 'd', tickMinStep: 1 } };
  return [
    ...(elementStates ? elementPanel(elementStates, 'State (from 0)', stateAxis) : []),
    ...phasePanel(phases, 'Phase θ (rad)'),
    ...(surfaceTypeOf(problem) === 'ideal' ? [] : elementPanel(amplitudes, 'Amplitude |φ|', UNIT_AXIS)),
  ];
}
