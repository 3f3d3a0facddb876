import { readConstraint } from './read-constraint.js';
import type {
  HarvestedPower,
  InterferenceCap,
  Mask,
  PerAntennaPower,
  QuadraticConstraint,
  SinrFloor,
  SubcarrierPower,
  TotalPower,
} from './types.js';
import type { Constraint, CustomConstraint } from '../types.js';

function create<C extends Constraint>(type: C['type'], fields: Omit<C, 'type'>, factory: string = type): C {
  return readConstraint(typeof fields === 'object' ? { ...fields, type } : fields, factory) as C;
}

/** Bounds a weighted sum of transmit quadratic forms and received powers. The other built-ins reduce to it. */
export function quadraticConstraint(fields: Omit<QuadraticConstraint, 'type'>): QuadraticConstraint {
  return create('quadratic', fields, 'quadraticConstraint');
}

/** Caps each antenna's power, summed over users and subcarriers. */
export function perAntennaPower(fields: Omit<PerAntennaPower, 'type'>): PerAntennaPower {
  return create('perAntennaPower', fields);
}

/** Caps each station's power on each subcarrier, summed over users. */
export function subcarrierPower(fields: Omit<SubcarrierPower, 'type'>): SubcarrierPower {
  return create('subcarrierPower', fields);
}

/** Caps the power of all the stations together. */
export function totalPower(fields: Omit<TotalPower, 'type'>): TotalPower {
  return create('totalPower', fields);
}

/** Caps the power that reaches a protected receiver. */
export function interferenceCap(fields: Omit<InterferenceCap, 'type'>): InterferenceCap {
  return create('interferenceCap', fields);
}

/** Sets a floor on the power that reaches an energy harvester. */
export function harvestedPower(fields: Omit<HarvestedPower, 'type'>): HarvestedPower {
  return create('harvestedPower', fields);
}

/** Sets a floor on a user's SINR on each of the chosen subcarriers. */
export function sinrFloor(fields: Omit<SinrFloor, 'type'>): SinrFloor {
  return create('sinrFloor', fields);
}

/** Forbids beams: `mask({ users: [1], subcarriers: [0, 3] })` keeps user 1 off two subcarriers. */
export function mask(fields: Omit<Mask, 'type'>): Mask {
  return create('mask', fields);
}

/** Makes a constraint from code: an exact `check`, and a `smooth` form, a `lifted` form or both. */
export function defineConstraint(fields: Omit<CustomConstraint, 'type'>): CustomConstraint {
  return create('custom', fields, 'defineConstraint');
}
