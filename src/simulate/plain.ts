/*
 * The simulators as the formulae state them, on the log scale so that they hold at any degrees of freedom. They
 * serve where the kernels do not reach, and tests hold the kernels to them.
 */
import { fillDissimilarities } from '../correlation/dissimilarity';
import type { FullParams, ParametricModel } from '../correlation/parameters';
import type { Layout } from '../correlation/sites';
import { pivotedCholesky } from '../numeric/cholesky';
import { logTail, student, type Student } from '../numeric/student';
import type { Random } from '../random/generator';
import type { Columns } from '../validation/table';
import { refuseIndefinite } from './indefinite';

interface Field {
  sites: number;
  dissimilarity(first: number, second: number): number;
  draw(): number[];
}

function gaussianField(model: ParametricModel, params: FullParams, layout: Layout, random: Random): Field {
  const sites = layout.count;
  const matrix = new Float64Array(sites * sites);
  fillDissimilarities(model, params, layout, matrix);
  const dissimilarity = (first: number, second: number): number => matrix[first * sites + second];
  const { rows, rank, deficit } = pivotedCholesky(sites, (first, second) =>
    model.correlation
      ? 1 - dissimilarity(first, second)
      : dissimilarity(first, 0) + dissimilarity(second, 0) - dissimilarity(first, second),
  );
  refuseIndefinite(deficit, model, params);
  function draw(): number[] {
    const normals = Array.from({ length: rank }, () => random.normal());
    return rows.map((row) => normals.reduce((total, normal, column) => total + row[column] * normal, 0));
  }
  return { sites, dissimilarity, draw };
}

function logChiSquare(dof: number, random: Random): number {
  return Math.log(2 * random.gamma(dof / 2 + 1)) + (2 * Math.log(random())) / dof;
}

/** The log of a spectral function that is 1 at `site`. */
function logSpectralFunction(
  model: ParametricModel,
  field: Field,
  dof: number,
  site: number,
  random: Random,
): number[] {
  const gaussian = field.draw();
  if (model.family === 'brown-resnick') {
    return gaussian.map((value, other) => value - gaussian[site] - field.dissimilarity(other, site));
  }
  const spread = Math.exp(-logChiSquare(dof + 1, random) / 2);
  return gaussian.map((value, other) => {
    const correlation = 1 - field.dissimilarity(other, site);
    return dof * Math.log(Math.max(0, correlation + spread * (value - correlation * gaussian[site])));
  });
}

/** Algorithm 1 of Dombry, Engelke and Oesting (2016). */
function maxStableYear(model: ParametricModel, field: Field, dof: number, random: Random): number[] {
  let logMaxima = new Array<number>(field.sites).fill(-Infinity);
  for (let site = 0; site < field.sites; site++) {
    for (
      let arrival = random.exponential();
      -Math.log(arrival) > logMaxima[site];
      arrival += random.exponential()
    ) {
      const candidate = logSpectralFunction(model, field, dof, site, random).map(
        (value) => value - Math.log(arrival),
      );
      if (candidate.every((value, other) => other >= site || value < logMaxima[other])) {
        logMaxima = logMaxima.map((value, other) => Math.max(value, candidate[other]));
      }
    }
  }
  return logMaxima.map(Math.exp);
}

/** The unit Frechet value of t = sqrt(dof) * numerator * exp(logScale). */
export function studentToFrechet(distribution: Student, numerator: number, logScale = 0): number {
  const logSinh = Math.log(Math.abs(numerator)) + logScale;
  const phi = logSinh > 20 ? logSinh + Math.LN2 : Math.asinh(Math.exp(logSinh));
  const tail = logTail(distribution, phi).value;
  return -1 / (numerator < 0 ? tail : Math.log1p(-Math.exp(tail)));
}

function copulaYear(field: Field, distribution: Student, random: Random): number[] {
  const logScale = -logChiSquare(distribution.dof, random) / 2;
  return field.draw().map((value) => studentToFrechet(distribution, value, logScale));
}

/** Fills `out` with unit Frechet years. */
export function drawPlainly(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  random: Random,
  out: Columns,
): void {
  const field = gaussianField(model, params, layout, random);
  const distribution = model.family === 't-copula' ? student(params.dof) : undefined;
  for (let year = 0; year < out.years; year++) {
    const row = distribution
      ? copulaYear(field, distribution, random)
      : maxStableYear(model, field, params.dof, random);
    row.forEach((value, site) => (out.values[site * out.years + year] = value));
  }
}
