/** A power ratio from decibels. */
export function dbToLinear(db: number): number {
  return 10 ** (db / 10);
}

/** A power ratio in decibels. */
export function linearToDb(ratio: number): number {
  return 10 * Math.log10(ratio);
}

/** A power in W from dBm. */
export function dbmToWatts(dbm: number): number {
  return dbToLinear(dbm - 30);
}

/** A power in dBm from W. */
export function wattsToDbm(watts: number): number {
  return linearToDb(watts) + 30;
}
