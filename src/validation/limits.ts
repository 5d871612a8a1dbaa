/** The largest jobs accepted. Beyond them a call is refused at once instead of exhausting time or memory. */
export const LIMITS = {
  /** Sites in one simulation or likelihood: the covariance factor takes sites² doubles. */
  sites: 5_000,
  /** Years x sites held in memory at once. */
  cells: 50_000_000,
  /** Sites in a model selection. */
  selectionSites: 1_000,
  /** Years in a model selection. */
  selectionYears: 1_000,
  /** Data sets x statistics in a training set. */
  trainingValues: 100_000_000,
  particles: 1_000_000,
} as const;
