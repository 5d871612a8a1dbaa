import { assumptionNotices, lastingDependence } from '../../selection/lasting';
import type { SelectionResult } from '../../selection/result';
import { withFlags } from '../flag-names';

/** What the models assume of the far tail, or what the data says of it, a sentence a line. */
export function summarizeTail(result: SelectionResult): string {
  const lasting = lastingDependence(result);
  if (!lasting) return '';
  const [assumption] = assumptionNotices(lasting);
  if (assumption) return withFlags(assumption.message).replaceAll('. ', '.\n');
  const { probability, monteCarloError, prior } = lasting;
  return (
    `The probability that stations stay dependent however rare the event is ${probability.toFixed(2)}\n` +
    `(Monte Carlo error ${monteCarloError.toFixed(2)}; before the data, ${prior.toFixed(2)}).`
  );
}
