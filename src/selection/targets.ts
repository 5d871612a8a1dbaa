import { isLogScale, type AbcParams } from '../abc/engine/problem';
import type { Target } from '../abc/summaries/replicates';
import { isParametric } from '../correlation/parameters';
import type { Candidate } from './candidates';

/*
 * A quarter turn with the inverse ratio is the same ellipse, so `angle` and `ratio` jump where the data does not, and
 * at ratio 1 the angle means nothing. These three change smoothly with the ellipse, and mean the same in every model.
 */
const ELLIPSE: Target[] = [
  { name: 'ellipse cosine', of: ({ angle, ratio }) => Math.tanh(Math.log(ratio)) * Math.cos(2 * angle) },
  { name: 'ellipse sine', of: ({ angle, ratio }) => Math.tanh(Math.log(ratio)) * Math.sin(2 * angle) },
  { name: 'ellipse stretch', of: ({ ratio }) => Math.abs(Math.log(ratio)) },
];

/** The data shows the shorter axis however long the other is. */
const logShorterAxis = ({ range, ratio }: AbcParams): number => Math.log(range * Math.min(1, ratio));

/** What a network predicts of a model: its ellipse, and each other parameter on its prior's scale. */
export function targetsOf({ model, prior }: Candidate): Target[] {
  const plain = (names: string[]): Target[] =>
    names.map((name) => ({
      name: `${model.id} ${name}`,
      of: isLogScale(prior[name]) ? (params) => Math.log(params[name]) : (params) => params[name],
    }));
  const names = Object.keys(prior);
  const geometry = ['range', 'angle', 'ratio'];
  if (!isParametric(model) || !geometry.every((name) => names.includes(name))) return plain(names);
  return [
    ...ELLIPSE,
    { name: `${model.id} shorter axis`, of: logShorterAxis },
    ...plain(names.filter((name) => !geometry.includes(name))),
  ];
}
