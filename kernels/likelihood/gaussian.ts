import { add, multiply, multiplyAdd, splat, subtract, VECTOR } from '../shared/double';
import { finish, row, scratchRow, siteRow, terms } from './pair';

/** The bivariate normal density at the correlation 1 - complement, for sites that hold normal values. */
export function gaussianPair(first: i32, second: i32, complement: f64): void {
  const determinant = complement * (2 - complement);
  const perDifference = splat(-1 / (4 * complement));
  const perSum = splat(-1 / (4 * (2 - complement)));
  const constant = splat(-Math.log(2 * Math.PI * Math.sqrt(determinant)));
  const slopePerDifference = splat((1 - complement) / (determinant * determinant));
  const slopePerProduct = splat(-1 / ((2 - complement) * (2 - complement)));
  const constantSlope = splat((complement - 1) / determinant);
  const left = siteRow(first, 0);
  const right = siteRow(second, 0);
  const exponents = scratchRow(0);

  for (let at: usize = 0; at < row; at += VECTOR) {
    const x1 = v128.load(left + at);
    const x2 = v128.load(right + at);
    const difference = subtract(x1, x2);
    const sum = add(x1, x2);
    const squared = multiply(difference, difference);
    v128.store(exponents + at, multiplyAdd(squared, perDifference, multiply(multiply(sum, sum), perSum)));
    v128.store(terms + at, constant);
    v128.store(
      terms + row + at,
      multiplyAdd(squared, slopePerDifference, multiplyAdd(multiply(x1, x2), slopePerProduct, constantSlope)),
    );
  }
  finish(first, second, exponents);
}
