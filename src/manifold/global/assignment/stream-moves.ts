// Small random changes to an assignment. Users whose rates weigh most are the likeliest to gain a stream.
import { total } from '../../../linalg/vectors.js';
import type { Random } from '../../../problem/random.js';
import type { Model } from '../../model/model.js';
import { allowedGroups, type Assignment, OFF } from './assignment.js';

/** Changes the assignment of the point last differentiated in place, where it can. */
export type StreamMove = (assignment: Assignment, model: Model, random: Random) => void;

interface Stream {
  readonly user: number;
  readonly subcarrier: number;
  /** Its index in the assignment. */
  readonly at: number;
}

/** One of the items, with a chance in proportion to its `odds`. */
function draw<Item>(
  random: Random,
  items: readonly Item[],
  odds: (item: Item) => number = () => 1,
): Item | undefined {
  const shares = items.map((item) => odds(item) + 1e-100);
  let left = random.uniform() * total(shares);
  return items.find((_, i) => (left -= shares[i]) < 0);
}

function allStreams(assignment: Assignment, { network }: Model): Stream[] {
  const K = network.problem.dimensions.users;
  return Array.from(assignment, (_, at) => ({ user: at % K, subcarrier: Math.floor(at / K), at }));
}

const servedStreams = (assignment: Assignment, model: Model): Stream[] =>
  allStreams(assignment, model).filter(({ at }) => assignment[at] !== OFF);

const need = (model: Model, { user }: Stream): number => model.effectiveWeight(user) ** 2 + 1e-12;

/** Switches a stream on, most likely from the station with the fewest on its subcarrier. */
function switchOn(
  assignment: Assignment,
  model: Model,
  random: Random,
  { user, subcarrier, at }: Stream,
): void {
  const K = model.network.problem.dimensions.users;
  const others = assignment.subarray(subcarrier * K, (subcarrier + 1) * K);
  const odds = (group: number): number => 8 ** -others.filter((other) => other === group).length;
  assignment[at] = draw(random, allowedGroups(model.network, user, subcarrier), odds) ?? OFF;
}

function drawIdle(assignment: Assignment, model: Model, random: Random): Stream | undefined {
  const idle = allStreams(assignment, model).filter(
    ({ user, subcarrier, at }) =>
      assignment[at] === OFF && allowedGroups(model.network, user, subcarrier).length > 0,
  );
  return draw(random, idle, (stream) => need(model, stream));
}

export const addStream: StreamMove = (assignment, model, random) => {
  const added = drawIdle(assignment, model, random);
  if (added) switchOn(assignment, model, random, added);
};

export const dropStream: StreamMove = (assignment, model, random) => {
  const dropped = draw(random, servedStreams(assignment, model), (stream) => 1 / need(model, stream));
  if (dropped) assignment[dropped.at] = OFF;
};

/** One user takes another's place on a subcarrier. Half the time the two trade subcarriers. */
export const swapStream: StreamMove = (assignment, model, random) => {
  const added = drawIdle(assignment, model, random);
  if (!added) return;
  const served = servedStreams(assignment, model);
  const sharing = served.filter(({ subcarrier }) => subcarrier === added.subcarrier);
  const dropped = draw(random, sharing, (stream) => 1 / need(model, stream));
  if (dropped) assignment[dropped.at] = OFF;
  switchOn(assignment, model, random, added);
  if (!dropped || random.uniform() < 0.5) return;
  const shift = dropped.user - added.user;
  const tradable = ({ user, subcarrier, at }: Stream): boolean =>
    user === added.user &&
    assignment[at + shift] === OFF &&
    allowedGroups(model.network, dropped.user, subcarrier).length > 0;
  const given = draw(random, served.filter(tradable));
  if (!given) return;
  assignment[given.at] = OFF;
  switchOn(assignment, model, random, { ...given, user: dropped.user, at: given.at + shift });
};

/** A stream moves to another station, which mostly gives one of its own streams on that subcarrier in return. */
export const changeStation: StreamMove = (assignment, model, random) => {
  const served = servedStreams(assignment, model);
  const moved = draw(random, served);
  if (!moved) return;
  const from = assignment[moved.at];
  const choices = ({ user, subcarrier }: Stream): number[] => allowedGroups(model.network, user, subcarrier);
  const to =
    draw(
      random,
      choices(moved).filter((group) => group !== from),
    ) ?? from;
  const partners = served.filter(
    (stream) =>
      stream.subcarrier === moved.subcarrier &&
      assignment[stream.at] === to &&
      choices(stream).includes(from),
  );
  const partner = random.uniform() < 0.8 ? draw(random, partners) : undefined;
  if (partner) assignment[partner.at] = from;
  assignment[moved.at] = to;
};
