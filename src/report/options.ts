import type { CheckOptions, FitChecks } from '../selection/checks/types';

/** The options of {@link createReport}. */
export interface ReportOptions extends Pick<CheckOptions, 'models' | 'priors' | 'executor' | 'signal'> {
  /** The heading. By default it gives the number of stations. */
  title?: string;
  /** For the section on risk, in years. Defaults to 50. */
  returnPeriod?: number;
  /** With a trend, the section on risk is for this year's climate. Defaults to the last year on record. */
  year?: number;
  /** Or for the climate in which the trend's covariate has this value. */
  covariateValue?: number;
  /** What `checkFit` gave for this result, so that it is not run again. */
  checks?: FitChecks;
  /**
   * Without `checks`, the data sets simulated for each predictive distribution. Defaults to 10,000, falling to 200
   * as stations x stations x years grows beyond 300,000.
   */
  draws?: number;
}

export const REPORT_KEYS = [
  'title',
  'returnPeriod',
  'year',
  'covariateValue',
  'checks',
  'draws',
  'models',
  'priors',
  'executor',
  'signal',
];
