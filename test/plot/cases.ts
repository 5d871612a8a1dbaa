import { galleryResult } from '../../scripts/pictures/gallery';

/** The Irish wind maxima under default settings. */
export const irishResult: () => any = galleryResult;

export const HOSTILE = `</title></svg><script>console.error(1)</script><img src=x onerror='console.error(2)'>"&amp;`;

/** Every text that comes from a user's files holds markup. */
export function hostileResult(): any {
  const result = irishResult();
  const { data } = result;
  data.ids = data.ids.map((id, site) => ['__proto__', '2020-01-01', '7', 'red'][site] ?? `${id}${HOSTILE}`);
  data.names = data.names.map((name) => `${HOSTILE}\0${name}`);
  data.unit = data.distanceUnit = result.seed = result.models[2].label = result.warnings[0] = HOSTILE;
  return result;
}

const { models } = irishResult();
export const study = {
  models,
  runs: Array.from({ length: 60 }, (_, run) => {
    const own = 0.2 + (0.7 * ((run * 37) % 60)) / 60;
    const probabilities = models.map(({ id }, index) => [id, index === run % 5 ? own : (1 - own) / 4]);
    return { model: models[run % 5].id, probabilities: Object.fromEntries(probabilities) };
  }),
};

/** It uses nothing but its arguments, so that its text can run in a page. */
export function everyFigure(
  plot,
  result,
  checks,
  curve,
  levels,
  study,
  trended,
  options,
): Record<string, string> {
  const inputs = {
    plotStations: [result],
    plotMargins: [result],
    plotQuantiles: [result, checks],
    plotProbabilities: [result],
    plotPosterior: [result],
    plotExtremalCoefficients: [result],
    plotPredictive: [result, checks],
    plotLevelwise: [result, checks],
    plotStationMisfit: [result, checks],
    plotAnisotropy: [result],
    plotField: [result],
    plotJointExceedance: [curve],
    plotReturnLevels: [result, levels],
    plotTrend: [trended],
    plotStudy: [study],
  };
  return Object.fromEntries(
    Object.entries(inputs).map(([name, args]) => [name, plot[name](...args, options)]),
  );
}

export const REPORT_FIGURES = [
  'probabilities',
  'posterior',
  'extremal',
  'anisotropy',
  'field',
  'levelwise',
  'misfit',
  'posterior-predictive',
  'prior-predictive',
  'exceedance',
  'return-levels',
  'stations',
  'margins',
  'quantiles',
];
