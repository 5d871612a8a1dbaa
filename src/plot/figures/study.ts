import { boxX } from '@observablehq/plot';
import { checkChoice, checkNumber } from '../../validation/checks';
import { refuse, show } from '../../validation/errors';
import { modelColour } from '../colours';
import { checkFigureOptions, toSvg, type FigureOptions } from '../figure';
import { shorten } from '../format';
import { drawPanel } from '../panel';

/** What {@link plotStudy} needs of a simulation study. */
export interface StudyProbabilities {
  /** The models compared. */
  models: readonly { id: string; label: string }[];
  /** For each simulated data set, the id of the model that made it and every model's posterior probability. */
  runs: readonly { model: string; probabilities: Readonly<Record<string, number>> }[];
}

function checkStudy(study: StudyProbabilities): void {
  for (const name of ['models', 'runs'] as const) {
    if (!Array.isArray(study?.[name]) || study[name].length === 0)
      refuse(`study.${name}`, 'an array that is not empty', study?.[name]);
  }
  const ids = study.models.map((model, index) =>
    typeof model?.id === 'string' && typeof model.label === 'string'
      ? model.id
      : refuse(`study.models[${index}]`, 'an object with an id and a label', model),
  );
  study.runs.forEach((run, index) => {
    checkChoice(`study.runs[${index}].model`, run?.model, ids);
    for (const id of ids)
      checkNumber(`study.runs[${index}].probabilities[${show(id)}]`, run.probabilities?.[id], {
        min: 0,
        max: 1 + 1e-9,
      });
  });
}

/**
 * For each true model of a simulation study, box plots of every model's posterior probability.
 *
 * @throws {@link InputError} if a run has an unknown model or lacks a probability, or an option is unusable.
 * @example
 * ```ts
 * import { plotStudy } from 'maxstable/plot';
 *
 * const svg = plotStudy({
 *   models: [{ id: 'a', label: 'A' }, { id: 'b', label: 'B' }],
 *   runs: [0.9, 0.6, 0.7].map((a) => ({ model: 'a', probabilities: { a, b: 1 - a } })),
 * });
 * ```
 */
export function plotStudy(study: StudyProbabilities, options: FigureOptions = {}): string {
  checkStudy(study);
  checkFigureOptions(options);
  const { models } = study;
  const labels = new Map(models.map(({ id, label }) => [id, shorten(label, 34).replace(' (', '\n(')]));
  const panels = models.flatMap((truth) => {
    const runs = study.runs.filter((run) => run.model === truth.id);
    if (runs.length === 0) return [];
    const boxes = models.map(({ id }) =>
      boxX(runs, {
        x: (run) => run.probabilities[id],
        y: () => id,
        fill: modelColour(models, id),
        fillOpacity: 0.7,
        r: 2,
      }),
    );
    const longest = Math.max(
      ...[...labels.values()].flatMap((label) => label.split('\n')).map(({ length }) => length),
    );
    return drawPanel(`True model: ${truth.label}`, {
      height: 46 + 34 * models.length,
      marginTop: 6,
      marginLeft: 12 + 6 * longest,
      x: { domain: [0, 1], grid: true, ticks: 5, label: `Posterior probability in ${runs.length} data sets` },
      y: {
        domain: [...labels.keys()],
        label: null,
        tickSize: 0,
        padding: 0.35,
        tickFormat: (id: string) => labels.get(id),
      },
      marks: boxes,
    });
  });
  return toSvg({ name: 'Posterior probabilities in a simulation study', panels, legend: [] }, options);
}
