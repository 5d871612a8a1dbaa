import { millsRatio } from './normal';
import { student, tailFactor, type WithSlope } from './student';

// The layout that kernels/shared/table.ts reads: 20 pieces of [0, 1], each a polynomial of degree 7 in a local
// variable from -1 to 1, with the coefficients of a value and of its slope side by side.
const PIECES = 20;
const TERMS = 8;
export const TABLE_LENGTH = PIECES * TERMS * 2;

/** The degrees of freedom for which the kernels are accurate to 1e-12; plain code takes the rest. */
export const KERNEL_DOF = { min: 0.06, max: 13 };

export function isKernelDof(dof: number): boolean {
  return dof >= KERNEL_DOF.min && dof <= KERNEL_DOF.max;
}

/** Replaces values at the nodes, which lie two apart from `start`, by the coefficients of their interpolant. */
function interpolate(table: Float64Array, start: number, nodes: number[]): void {
  for (let order = 1; order < TERMS; order++) {
    for (let index = TERMS - 1; index >= order; index--) {
      const at = start + 2 * index;
      table[at] = (table[at] - table[at - 2]) / (nodes[index] - nodes[index - order]);
    }
  }
  for (let order = TERMS - 2; order >= 0; order--) {
    for (let index = order; index < TERMS - 1; index++) {
      table[start + 2 * index] -= nodes[order] * table[start + 2 * index + 2];
    }
  }
}

function tabulate(evaluate: (position: number) => WithSlope): Float64Array {
  const nodes: number[] = [];
  for (let index = 0; index < TERMS; index++) nodes.push(Math.cos((Math.PI * (index + 0.5)) / TERMS));
  const table = new Float64Array(TABLE_LENGTH);
  for (let piece = 0; piece < PIECES; piece++) {
    const start = piece * TERMS * 2;
    for (let index = 0; index < TERMS; index++) {
      const { value, slope } = evaluate((piece + (nodes[index] + 1) / 2) / PIECES);
      table[start + 2 * index] = value;
      table[start + 2 * index + 1] = slope;
    }
    interpolate(table, start, nodes);
    interpolate(table, start + 1, nodes);
  }
  return table;
}

/** Student's `tailFactor` against |tanh phi|. */
export function studentTable(dof: number): Float64Array {
  const distribution = student(dof);
  return tabulate((tanh) => tailFactor(distribution, (1 - tanh) / 2));
}

let mills: Float64Array | undefined;

/** Mills' ratio at x, divided by t, against t = 3 / (3 + x). */
export function millsTable(): Float64Array {
  return (mills ??= tabulate((t) => ({ value: millsRatio(3 / t - 3) / t, slope: 0 })));
}
