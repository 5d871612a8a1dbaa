// What likelihoods need of a family's density. src/likelihood holds the kernels, and the sums over pairs and years.
import type { Kernels } from '../../kernels/likelihood.generated';
import type { Student } from '../../numeric/student';

/** A log density, its slope in the pair's dissimilarity, and its slope in each of the family's own parameters. */
export type Term = [logDensity: number, slope: number, ...ownSlopes: number[]];

/** A density's twin in kernels/likelihood. */
export interface TunedDensity {
  /** The kernel that readies a site's values, if they are in its reach, and the one that sums a pair's terms. */
  prepare?: Extract<keyof Kernels, `prepare${string}`>;
  pair: Extract<keyof Kernels, `${string}Pair`>;
  /** One of those in src/numeric/tail-table.ts. */
  table?: Float64Array;
  /** The family's dof, and the Student distribution that its formulae use. */
  student?: { dof: number; distribution: Student };
}

/** A bivariate density at given values of the family's own parameters. Build it once for many data sets. */
export interface PairDensity {
  /** The length of each {@link Term}. */
  parts: number;
  /** Present if the terms are for another scale than unit Frechet: the way there, and the log of its slope. */
  margin?: { transform(z: number): number; logJacobian(z: number, transformed: number): number };
  /** Readies a data set's values. The result gives the term of two of them, by their indices. */
  bind(values: Float64Array): (first: number, second: number, dissimilarity: number) => Term;
  /** Absent where the kernels do not reach. */
  tuned?: TunedDensity;
}

/** One year's share of an elliptical copula's full likelihood. */
export interface YearTerm {
  /** Without the determinant. */
  logDensity: number;
  /** In each of the family's own parameters. */
  ownSlopes: number[];
  /** Its outer product is the slope of the quadratic form's term in the correlation matrix. */
  pull: number[];
}

/** Takes a year's unit Frechet values, and the inverse of their sites' correlation matrix. */
export type FullDensity = (row: number[], inverse: readonly Float64Array[]) => YearTerm;
