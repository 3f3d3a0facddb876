import { InputError } from '../input/error.js';
import { readEach, readNonnegative } from '../input/fields.js';
import { total } from '../linalg/vectors.js';
import { ERROR_KINDS, ESTIMATED_LINKS } from '../problem/errors/index.js';
import type { ChannelError } from '../problem/errors/types.js';
import type { Layout, Site } from './layout.js';
import { meanGain } from './links.js';
import type { Scenario } from './scenario-options.js';

/** The mean over a user's entries of one link of their mean gain, and how many entries one vector has. */
function linkGain(
  scenario: Scenario,
  layout: Layout,
  link: 'direct' | 'irsToUser',
  user: Site,
): [number, number] {
  const { stations, antennas, elements } = layout.dimensions;
  if (link === 'direct') {
    const gains = layout.stations.map((station) => meanGain(scenario, link, station, user));
    return [scenario.directLinks ? total(gains) / stations : 0, antennas];
  }
  const gains = layout.surfaces.map(
    (surface) => surface.array.length * meanGain(scenario, link, surface, user),
  );
  return [total(gains) / (elements || 1), elements];
}

/** The scenario's error, with each share turned into a variance or a radius for each user. */
export function channelErrorOf(scenario: Scenario, layout: Layout): ChannelError | undefined {
  if (!scenario.channelError) return undefined;
  const { share, directShare, irsToUserShare, ...error } = scenario.channelError;
  const kind = ERROR_KINDS[error.model];
  const fromShares = ESTIMATED_LINKS.flatMap((link) => {
    const own = { direct: directShare, irsToUser: irsToUserShare }[link];
    const [given, path] = [own ?? share, `channelError.${own === undefined ? 'share' : `${link}Share`}`];
    const field = kind.fields[link];
    if (given === undefined) return [];
    if (field in error)
      throw new InputError('invalid-value', path, `is given with ${field}; give only one of them`);
    const values = readEach(given, path, layout.users.length, 'users', readNonnegative).map((one, k) => {
      const [gain, entries] = linkGain(scenario, layout, link, layout.users[k]);
      return kind.valueFor(one * gain, entries);
    });
    return [[field, values]];
  });
  return { ...error, ...Object.fromEntries(fromShares) };
}
