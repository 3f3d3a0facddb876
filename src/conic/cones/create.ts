import { forEachCone, type Program } from '../program.js';
import type { InteriorCone, Placement } from './cone.js';
import { ExponentialCone } from './exponential.js';
import { NonnegativeCone } from './nonnegative.js';
import { SecondOrderCone } from './second-order.js';
import { MatrixTools, SemidefiniteCone } from './semidefinite.js';
import { ZeroCone } from './zero.js';

export function createCones(
  { A, cones }: Program,
  { algebra, assembly }: Pick<Placement, 'algebra' | 'assembly'>,
): InteriorCone[] {
  const created: InteriorCone[] = [];
  const shared = new Map<string, MatrixTools>();
  forEachCone(cones, (cone, first, count) => {
    const place = { algebra, assembly, A, first, count };
    if (cone.type === 'zero') created.push(new ZeroCone(place));
    // A second-order or semidefinite cone of one row is a half-line too.
    else if (cone.type === 'nonnegative' || count === 1) created.push(new NonnegativeCone(place));
    else if (cone.type === 'exponential') created.push(new ExponentialCone(place));
    else if ('order' in cone) {
      const key = cone.type + cone.order;
      const tools = shared.get(key) ?? new MatrixTools(algebra, cone.order, cone.type === 'hermitian');
      shared.set(key, tools);
      created.push(new SemidefiniteCone(place, tools));
    } else created.push(new SecondOrderCone(place, cone.type === 'rotated-second-order'));
  });
  return created;
}
