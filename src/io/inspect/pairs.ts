import { countOf, listOf, type Notice, option } from '../text/messages';

/** With fewer common years than this, a pair says next to nothing of dependence. */
const MIN_COMMON_YEARS = 5;

function sharesEnoughYears(first: Float64Array, second: Float64Array): boolean {
  let common = 0;
  for (let row = 0; row < first.length && common < MIN_COMMON_YEARS; row++)
    if (!Number.isNaN(first[row] + second[row])) common++;
  return common === MIN_COMMON_YEARS;
}

/** Neighbours that round to whole degrees often agree, so a copy must match in nine years of ten, and vary. */
function isCopy(first: Float64Array, second: Float64Array): boolean {
  let differences = 0;
  let matches = 0;
  for (let row = 0; row < first.length; row++) {
    if (first[row] === second[row]) matches++;
    else if (!Number.isNaN(first[row] + second[row]) && ++differences > first.length / 10) return false;
  }
  if (matches < Math.max(MIN_COMMON_YEARS, 9 * differences)) return false;
  return new Set(first.filter((value, row) => value === second[row])).size >= MIN_COMMON_YEARS;
}

/** Warnings of duplicated columns, and of pairs with hardly a year in common. */
export function checkPairs(stations: Float64Array[], ids: readonly string[]): Notice[] {
  const copies: string[] = [];
  const thinPairsOf = new Array<number>(ids.length).fill(0);
  let thinPairs = 0;
  let example = '';
  for (let second = 1; second < ids.length; second++) {
    let hasOriginal = false;
    for (let first = 0; first < second; first++) {
      if (!sharesEnoughYears(stations[first], stations[second])) {
        thinPairs++;
        thinPairsOf[first]++;
        thinPairsOf[second]++;
        example ||= `${ids[first]} and ${ids[second]}`;
      } else if (!hasOriginal && isCopy(stations[first], stations[second])) {
        hasOriginal = true;
        copies.push(`${ids[first]} and ${ids[second]}`);
      }
    }
  }

  const notices: Notice[] = [];
  if (copies.length > 0) {
    notices.push({
      code: 'duplicated-stations',
      message:
        `These stations have the same values, as if a column were duplicated: ${listOf(copies)}. ` +
        `That looks like perfect dependence; drop one of each pair with ${option('exclude')}.`,
    });
  }
  if (thinPairs > 0) {
    const worst = [...ids.keys()]
      .filter((at) => thinPairsOf[at] > 0)
      .sort((a, b) => thinPairsOf[b] - thinPairsOf[a]);
    const named = worst.slice(0, 3).map((at) => `${ids[at]} (${countOf(thinPairsOf[at], 'pair')})`);
    notices.push({
      code: 'few-common-years',
      message:
        `Fewer than ${MIN_COMMON_YEARS} years are in common to ${countOf(thinPairs, 'pair')} of stations, such as ` +
        `${example}, which says little about their dependence. Most affected: ${named.join(', ')}.`,
    });
  }
  return notices;
}
