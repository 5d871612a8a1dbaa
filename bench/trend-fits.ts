/**
 * One station's fit with a trend, beside R's evd:
 *
 *   npx jiti bench/trend-fits.ts [--repeats N]
 */
import { execFileSync } from 'node:child_process';
import { createRandom, fitGev, gevQuantile } from '../src';
import { indices, mean } from '../src/numeric/sample';
import { note, runStudies, type StudyOptions } from './margins';
import { MARGIN } from './climates';

/** The log-likelihood of single series with a trend in location, less that of R's evd::fgev(nsloc =). */
function evd({ repeats = 50 }: StudyOptions): void {
  const cases = [20, 60].flatMap((years) =>
    [-0.2, 0.2].flatMap((shape) =>
      indices(repeats).map((repeat) => {
        const random = createRandom('evd', years, String(shape), repeat);
        return indices(years).map((year) => gevQuantile(random(), { ...MARGIN, shape }) + 0.05 * year);
      }),
    ),
  );
  const script = `input <- file("stdin"); for (line in readLines(input)) { x <- scan(text = line, quiet = TRUE); t <- seq_along(x)
    fit <- suppressWarnings(evd::fgev(x, nsloc = data.frame(t = (t - mean(t)) / length(t)), std.err = FALSE))
    cat(format(c(-fit$deviance / 2, fit$estimate[["shape"]]), digits = 12), "\\n") }`;
  const input = `${cases.map((values) => values.join(' ')).join('\n')}\n`;
  const lines = execFileSync('Rscript', ['-e', script], { input, encoding: 'utf8' }).trim().split('\n');
  cases.forEach((values, index) => {
    const [logLik, shape] = lines[index].trim().split(/\s+/).map(Number);
    const fit = fitGev(values, { trend: 'shift' });
    // From shape -1 the likelihood is unbounded. A search that stops beside that edge has found no maximum.
    const row = `${values.length} years${shape < -0.95 ? ', evd ran to shape -1' : ''}`;
    note(row, 'series', 1, (all) => String(all.length));
    note(row, 'constrained', Number(fit.constrained), (all) => String(all.filter(Boolean).length));
    note(row, 'fitGev', fit.logLik, (all) => mean(all).toFixed(5));
    note(row, 'evd', logLik, (all) => mean(all).toFixed(5));
    note(row, 'least, greatest gain', fit.logLik - logLik, (all) =>
      [Math.min(...all), Math.max(...all)].map((gain) => gain.toExponential(1)).join(', '),
    );
  });
}

void runStudies({ evd });
