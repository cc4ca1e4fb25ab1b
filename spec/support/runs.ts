/** The seed and the number of runs for a random test. `SEED` replaces the one, and `RUNS` multiplies the other. */
export const runsOf = (seed: number, numRuns: number) => ({
  seed: Number(process.env.SEED ?? seed),
  numRuns: Math.ceil(numRuns * Number(process.env.RUNS ?? 1)),
});
