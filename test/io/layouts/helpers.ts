import { blockMaxima, readSeries } from '../../../src/io/index';
import { days } from '../helpers';

export const codes = ({ notices }) => notices.map(({ code }) => code);
export const DATES = days('2001-01-01', '2001-02-14');
export const VALUES = DATES.map((_, day) => ((day * 37) % 101) / 10);

/** A line a day, from a pattern in which <Y>, <y>, <M>, <D>, <J>, <V> and <T> (tenths) stand for the day's own. */
export function lines(pattern, dates = DATES, values = VALUES) {
  const fill = (date, day) => {
    const [Y, M, D] = date.split('-');
    const fields = { Y, y: Y.slice(2), M, D, J: day + 1, V: values[day], T: Math.round(10 * values[day]) };
    return pattern.replace(/<(\w)>/g, (_, key) => fields[key]);
  };
  return `${dates.map(fill).join('\n')}\n`;
}

export function reduce(text, options = {}, blockOptions = {}) {
  const file = readSeries(text, options);
  const table = blockMaxima(file.series, blockOptions);
  return {
    ...table,
    notices: [...file.notices, ...table.notices],
    warnings: [...file.warnings, ...table.warnings],
  };
}

/** The options that a refusal spells out, taking the first choice of each. */
export function follow(read, file) {
  try {
    read(file);
  } catch ({ message }) {
    const found = [...message.matchAll(/`(\w+): (?:'([^']*)'|([^`]*))`/g)].reverse();
    return Object.fromEntries(found.map(([, name, text, json]) => [name, text ?? JSON.parse(json)]));
  }
  throw new Error('The file was not refused.');
}
