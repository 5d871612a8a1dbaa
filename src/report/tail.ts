import { countOf } from '../io/text/messages';
import { formatPercent } from '../plot/format';
import { markup, type Content } from '../plot/markup';
import { assumedTail, TAIL_ASSUMPTIONS, type LastingDependence } from '../selection/lasting';
import { paragraph } from './html';

/** What the models assume of the far tail, or what the data says of it. */
export function tailParagraph(lasting: LastingDependence | null): Content {
  if (!lasting) return false;
  const assumed = assumedTail(lasting);
  if (assumed) {
    return paragraph(
      markup`${TAIL_ASSUMPTIONS[assumed]} To weigh both kinds, select again with <code>--models wide</code>, or with <code>wideModels()</code> in a program.`,
    );
  }
  return paragraph(
    'The probability that stations stay dependent however rare the event is ' +
      `${formatPercent(lasting.probability)}, with a Monte Carlo error of ` +
      `${countOf(Math.max(1, Math.round(100 * lasting.monteCarloError)), 'percentage point')}; ` +
      `before the data it was ${formatPercent(lasting.prior)}. ` +
      'A short record seldom settles this, and the intervals of joint risk span both answers.',
  );
}
