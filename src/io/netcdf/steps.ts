import { median } from '../../numeric/sample';
import { InputError } from '../../validation/errors';
import type { Notice } from '../../validation/notices';
import type { BlockStation } from '../blocks/block-table';
import { countOf } from '../text/messages';
import { monthOf, type TimeAxis } from './time';

/** A file's times, as the blocks need them. */
export interface Steps {
  kind: BlockStation['step'];
  /** Each step's month, as 12 year + month - 1; NaN if its time is missing. */
  months: Float64Array;
  /** The days (or months) that each step covers; 0 if another has covered them. */
  weights: Float64Array;
}

/** More of a file's times than this share, coming twice, are a second record and not a seam. */
const MAX_OVERLAP = 0.1;
const SECONDS = 86_400;

/** The usual distance between times, in days; NaN with fewer than two. */
export function usualStep(days: Float64Array): number {
  const gaps = days
    .subarray(1)
    .map((day, step) => Math.abs(day - days[step]))
    .filter((gap) => gap > 0);
  return gaps.length > 0 ? median(gaps) : NaN;
}

/** `otherwise` is the length of a step, in days, for a file that has only one. */
export function toSteps(file: string, { days, lengths, calendar }: TimeAxis, otherwise: number): Steps {
  const usual = (lengths ? median(lengths) : usualStep(days)) || otherwise;
  const kind = usual < 27.5 ? 'day' : usual < 32 ? 'month' : 'peak';
  if (kind === 'peak' && (usual < 88 || usual > 367 || usualStep(days) < 359))
    throw new InputError(
      `${file} has a value every ${Math.round(usual)} days. Expected one a year, one a month, or more.`,
    );
  return {
    kind,
    months: days.map((day) => (Number.isNaN(day) ? NaN : monthOf(day, calendar))),
    weights: days.map((_, step) =>
      kind === 'day' ? Math.round(SECONDS * (lengths?.[step] ?? usual)) / SECONDS : 1,
    ),
  };
}

/** Counts each time once. `seen` holds the file in which these cells first had each time. */
export function discountRepeats(
  file: string,
  { days }: TimeAxis,
  { weights }: Steps,
  seen: Map<number, string>,
): Notice[] {
  let [repeats, other] = [0, file];
  days.forEach((day, step) => {
    const second = Math.round(day * SECONDS);
    const earlier = Number.isNaN(day) ? undefined : seen.get(second);
    if (earlier === undefined) return void seen.set(second, file);
    [repeats, other, weights[step]] = [repeats + 1, earlier, 0];
  });
  if (repeats === 0) return [];
  const problem =
    other === file
      ? `${file} repeats ${countOf(repeats, 'time')}`
      : `${file} repeats ${countOf(repeats, 'time')} of ${other}`;
  if (repeats <= MAX_OVERLAP * days.length)
    return [{ code: 'repeated-times', message: `${problem}. Both values count.` }];
  const advice = 'Files are joined along time, so give only one run, scenario or member at once.';
  throw new InputError(`${problem}. ${advice}`, { code: 'overlapping-files' });
}
