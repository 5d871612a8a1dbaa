import type { Command } from 'commander';
import {
  compareClimates,
  crossValidateMargins,
  eventSet,
  fitTrendSurface,
  jointExceedance,
  jointExceedanceCurve,
  networkReturnLevels,
  returnLevels,
  returnLevelsAt,
  type ClimateOptions,
  type ExceedanceOptions,
  type JointExceedanceCurve,
  type MarginOptions,
  type Places,
} from '../../predict';
import type { SelectionResult } from '../../selection/result';
import { InputError } from '../../validation/errors';
import { doubts, type Notice } from '../../validation/notices';
import { noticeWithFlags } from '../flag-names';
import { warn } from '../format/progress';
import { summarizeComparison } from '../format/climate-tables';
import { addClimateOptions, loadMarginOptions, type ClimateFlags } from '../margin-flags';
import { addModuleOption, withSimulation } from '../own-models';
import { readResultFile } from '../result-file';
import { checkDistinct, eventLines, placeLines, writeLines } from '../format/risk-events';
import { addRiskOptions, checkRiskFlags, loadPlaces, type RiskFlags } from '../risk-flags';
import { summarizeRisk, type RiskAnswers } from '../format/risk-tables';

/** Beyond this many years, the network's levels take minutes. */
const LONGEST_NETWORK_PERIOD = 1000;

async function askJointly(
  result: SelectionResult,
  options: ExceedanceOptions,
  count?: number,
): Promise<JointExceedanceCurve> {
  if (count === undefined) return jointExceedanceCurve(result, options);
  const answer = await jointExceedance(result, { ...options, atLeast: count });
  const { atLeast, probability, lower, upper, monteCarloError, reliable, ...rest } = answer;
  const { independence, gaussian, completeDependence, byModel, byTail, ...context } = rest;
  const chance = { probability, lower, upper, monteCarloError, reliable };
  return {
    points: [{ atLeast, ...chance, independence, gaussian, completeDependence, byModel, byTail }],
    ...context,
  };
}

async function answer(
  result: SelectionResult,
  targets: Places | undefined,
  climate: ClimateOptions,
  flags: RiskFlags & ClimateFlags,
): Promise<RiskAnswers> {
  const { returnPeriod, level, threshold, horizon, given, maxSimulations, method, location, scale } = flags;
  const notes: Notice[] = [];
  /** A side answer that this network cannot give must not cost the user the others. */
  function attempt<Answer>(name: string, ask: () => Answer): Answer | null {
    try {
      return ask();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push({ code: 'part-left-out', message: `No ${name}: ${error.message}` });
      return null;
    }
  }

  // The quick answers come first, so that bad input fails before any simulation.
  const levels = returnLevels(result, {
    ...climate,
    returnPeriod,
    stations: flags.stations,
    level,
    interval: flags.interval,
  });
  const places = targets
    ? returnLevelsAt(result, targets, { ...climate, returnPeriod, level, method, location, scale })
    : null;
  const surface =
    flags.surface || places?.method === 'trend'
      ? fitTrendSurface(result, { ...climate, location, scale })
      : null;
  const validation =
    surface || places
      ? attempt('cross-validation', () =>
          crossValidateMargins(result, { ...climate, returnPeriod, location, scale }),
        )
      : null;
  const isTooLong = returnPeriod > LONGEST_NETWORK_PERIOD;
  if (flags.network && isTooLong)
    notes.push({
      code: 'part-left-out',
      message: `The network's return levels are left out beyond ${LONGEST_NETWORK_PERIOD} years.`,
    });

  return withSimulation(flags, async (simulation) => {
    const thresholds = threshold === undefined ? { returnPeriod } : { thresholds: threshold };
    const shared = { ...simulation, ...climate, stations: flags.stations, level };
    const joint = await askJointly(
      result,
      { ...shared, ...thresholds, horizon, given, maxSimulations, seed: flags.seed },
      flags.atLeast,
    );
    const network =
      flags.network && !isTooLong
        ? await networkReturnLevels(result, { ...shared, returnPeriod, seed: joint.seed })
        : null;
    const parts = { joint, levels, network, surface, validation, places };
    const notices = [...Object.values(parts).flatMap((part) => part?.notices ?? []), ...notes];
    return { ...parts, ...doubts(notices.map(noticeWithFlags)) };
  });
}

async function writeEvents(
  result: SelectionResult,
  places: Places | undefined,
  years: number,
  climate: ClimateOptions,
  flags: RiskFlags,
): Promise<void> {
  const { stations, model, method, location, scale, seed, out, placesOut } = flags;
  await withSimulation(flags, async (simulation) => {
    const events = eventSet(result, {
      ...simulation,
      ...climate,
      years,
      places,
      stations,
      model,
      method,
      location,
      scale,
      seed,
    });
    warn(events.warnings);
    if (placesOut !== undefined) await writeLines(placeLines(events, result.data), placesOut);
    await writeLines(eventLines(events), out);
    console.error(`Wrote ${years} years at ${events.places.length} places, with seed ${events.seed}.`);
  });
}

async function compare(
  result: SelectionResult,
  margins: MarginOptions,
  flags: RiskFlags & ClimateFlags,
): Promise<void> {
  const { returnPeriod, threshold: thresholds, stations, atLeast, level, maxSimulations, seed } = flags;
  const [from, to] = flags.compare!;
  const event = { returnPeriod, thresholds, stations, atLeast, level, maxSimulations, seed };
  const comparison = await withSimulation(flags, (simulation) =>
    compareClimates(result, { ...simulation, ...margins, ...event, from, to }),
  );
  const { warnings, notices } = doubts(comparison.notices.map(noticeWithFlags));
  console.log(
    flags.json
      ? JSON.stringify({ comparison, warnings, notices })
      : `${summarizeComparison(result, comparison)}\n`,
  );
  warn(warnings);
}

async function risk(path: string, flags: RiskFlags & ClimateFlags): Promise<void> {
  checkRiskFlags(flags);
  await checkDistinct([path, flags.covariate, flags.at, flags.out, flags.placesOut]);
  const result = await readResultFile(path);
  const margins = await loadMarginOptions(flags);
  if (flags.compare) return compare(result, margins, flags);
  const climate = { ...margins, year: flags.year, covariateValue: flags.covariateValue };
  const places = await loadPlaces(result, flags);
  warn(places?.warnings ?? []);
  if (flags.events !== undefined) return writeEvents(result, places, flags.events, climate, flags);
  const answers = await answer(result, places, climate, flags);
  console.log(flags.json ? JSON.stringify(answers) : `${summarizeRisk(result, answers)}\n`);
  warn(answers.warnings);
}

/** Adds `maxstable risk`. */
export function addRiskCommand(program: Command): void {
  const command = program
    .command('risk')
    .description('joint exceedances, return levels, places without a station and simulated years')
    .argument('<result>', 'the result.json that select wrote');
  addClimateOptions(addRiskOptions(addModuleOption(command))).action(risk);
}
