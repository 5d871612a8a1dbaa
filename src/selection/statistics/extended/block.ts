import type { Layout } from '../../../correlation/sites';
import type { Columns } from '../../../validation/table';
import type { StatisticBlock } from '../matching';
import { distanceBands } from './bands';
import { Bank } from './bank';
import { fieldLoader } from './field';
import { groupSites } from './geometry';
import { krigingResiduals } from './residuals';
import { otherScales } from './scales';
import { variogramSearch } from './search';
import { describeYears, emptyTraits, yearProfiles } from './years';

/**
 * Statistics that adapt to each data set: they fit a variogram to its normal scores, and look at pairs, residuals
 * and years in the light of that fit. They depend on no model, and are finite for any data.
 */
export function extendedBlock(
  layout: Layout,
  template: Columns,
  byRank: Columns,
  isMultiscale: boolean,
): StatisticBlock {
  const bank = new Bank(groupSites(layout), template);
  const load = fieldLoader(bank.groups.layout, template, byRank, bank.field);
  const fitted = { shape: 0, anisotropy: 0 };
  const traits = emptyTraits(bank.field.years);
  // In this order: each part reads what those before it found.
  const parts = [
    variogramSearch(bank, fitted),
    distanceBands(bank, fitted),
    krigingResiduals(bank, fitted, traits),
    yearProfiles(traits),
    ...(isMultiscale ? [otherScales(bank, fitted, traits)] : []),
  ];
  const names = parts.flatMap((part) => part.names);
  const values = new Float64Array(names.length);
  let end = 0;
  const outputs = parts.map((part) => values.subarray(end, (end += part.names.length)));
  return {
    names,
    compute(data, out) {
      load(data);
      describeYears(bank, traits);
      for (let index = 0; index < parts.length; index++) parts[index].write(outputs[index]);
      out.set(values);
    },
  };
}
