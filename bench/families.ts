import {
  brownResnick,
  extremalT,
  gaussianCopula,
  huserWadsworth,
  inverted,
  maxMixture,
  poweredExponential,
  simulate,
  tCopula,
  withNugget,
  type SpatialModel,
} from '../src';
import { benchmarkParams } from './draw';
import type { Row } from './stages';
import { benchmarkSites, formatTime, time, timeInTurns } from './timing';

const YEARS = 18;

function timer(model: SpatialModel): () => number {
  return () =>
    time((seed) =>
      simulate(model, benchmarkParams(model.parameters, seed) as never, benchmarkSites, {
        years: YEARS,
        seed,
      }),
    );
}

/** Each further family's `simulate` beside Brown-Resnick's, and each nugget or inversion beside its base. */
export function familyRows(): Row[] {
  const [student, gaussian] = [extremalT(poweredExponential), gaussianCopula(poweredExponential)];
  const pairs: [SpatialModel, SpatialModel][] = [
    [gaussian, brownResnick],
    [huserWadsworth(poweredExponential), brownResnick],
    [maxMixture(poweredExponential), brownResnick],
    [inverted(brownResnick), brownResnick],
    ...[brownResnick, student, tCopula(poweredExponential)].map(
      (base: SpatialModel): [SpatialModel, SpatialModel] => [withNugget(base), base],
    ),
  ];
  return pairs.map(([model, base]) => {
    const [own, other] = timeInTurns(timer(model), timer(base));
    return {
      model: model.id,
      time: formatTime(own),
      beside: base.id,
      'times as long': Number((own / other!).toFixed(2)),
    };
  });
}
