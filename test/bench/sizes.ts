// The sizes of the paper's scenario that several benchmarks share.
const sizes = (stations: number, users: number, antennas: number, subcarriers: number, elements: number) => ({
  stations,
  users,
  antennas,
  subcarriers,
  elements,
});

export const LARGE = {
  'Q = 3, K = 8, N = 4, L = 64, M = 128': sizes(3, 8, 4, 64, 128),
  'Q = 4, K = 16, N = 8, L = 64, M = 256': sizes(4, 16, 8, 64, 256),
};

export const ONE_LINK = {
  'One link, L = 500, M = 4096, one bit': { ...sizes(1, 1, 1, 500, 4096), phaseBits: 1 },
};

export const ONE_SUBCARRIER = {
  'Q = 1, K = 4, N = 8, L = 1, M = 256': { ...sizes(1, 4, 8, 1, 256), minBits: 0 },
};
