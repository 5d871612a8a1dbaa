import type { FitChecks } from '../selection/checks/types';
import { checkResult } from '../selection/open-result';
import type { SelectionResult } from '../selection/result';
import { InputError, refuse } from '../validation/errors';

/** Checks of other stations would draw without any error, and be wrong. */
export function checkChecks(result: SelectionResult, checks: FitChecks): void {
  checkResult(result);
  if (![checks?.margins, checks?.stations, checks?.posterior?.pairs].every(Array.isArray))
    refuse('checks', 'what `await checkFit(result)` gives', checks);
  const { ids } = result.data;
  if (checks.margins.length !== ids.length || checks.margins.some(({ id }, station) => id !== ids[station]))
    throw new InputError('checks must be of this result, but they have other stations.');
}
