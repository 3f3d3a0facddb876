import type { RankBoundElimination } from '../kkt/rank-bound.js';
import { forEachCone, type Program } from '../program.js';
import type { InteriorCone, Placement } from './cone.js';
import { ExponentialCone } from './exponential.js';
import { LARGE_ORDER, LargeSemidefiniteCone } from './large-semidefinite.js';
import { NonnegativeCone } from './nonnegative.js';
import { SecondOrderCone } from './second-order.js';
import { MatrixTools, SemidefiniteCone } from './semidefinite.js';
import { ZeroCone } from './zero.js';

export function createCones(
  { A, b, cones }: Program,
  { algebra, assembly }: Pick<Placement, 'algebra' | 'assembly'>,
  elimination?: RankBoundElimination,
): InteriorCone[] {
  const created: InteriorCone[] = [];
  const shared = new Map<string, MatrixTools>();
  forEachCone(cones, (cone, first, count) => {
    const place = { algebra, assembly, A, b, first, count };
    const schur = created.length < 2 ? elimination?.schurOf(created.length) : undefined;
    if (cone.type === 'zero') created.push(new ZeroCone(place));
    // A second-order or semidefinite cone of one row is a half-line too.
    else if (cone.type === 'nonnegative' || (count === 1 && !schur)) created.push(new NonnegativeCone(place));
    else if (cone.type === 'exponential') created.push(new ExponentialCone(place));
    else if ('order' in cone) {
      const key = cone.type + cone.order;
      const tools = shared.get(key) ?? new MatrixTools(algebra, cone.order, cone.type === 'hermitian');
      shared.set(key, tools);
      const isLarge = !tools.complex && cone.order >= LARGE_ORDER;
      created.push(
        isLarge ? new LargeSemidefiniteCone(place, tools) : new SemidefiniteCone(place, tools, schur),
      );
    } else created.push(new SecondOrderCone(place, cone.type === 'rotated-second-order'));
  });
  return created;
}
