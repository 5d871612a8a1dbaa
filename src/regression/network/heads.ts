import { indices, mean, standardDeviation } from '../../numeric/sample';
import { InputError } from '../../validation/errors';
import { columnOf, countClasses, type Design } from '../design';
import { findTemperature, softmax } from '../softmax';
import type { NeuralValidation, Scaling } from './stored';

const NO_TARGETS = { rows: 0, columns: 0, values: [] };

function findTargetScaling(targets: Design<ArrayLike<number>>): Scaling {
  const present = indices(targets.columns).map((column) => {
    const values = columnOf(targets, column).filter((value) => !Number.isNaN(value));
    if (values.length < 2)
      throw new InputError(
        `Target ${column} must have at least 2 values that are not missing, got ${values.length}.`,
      );
    if (!Number.isFinite(standardDeviation(values)))
      throw new InputError(`Target ${column} must have a finite variance. Transform it.`);
    return values;
  });
  return { centres: present.map(mean), spreads: present.map(standardDeviation) };
}

/** What the outputs mean: the logits of the classes, then the standardised targets. */
export class Heads {
  readonly classes: number;
  readonly outputs: number;
  readonly scaling: Scaling;
  /** Standardised, by row; `NaN` where missing. */
  private readonly targets: Float32Array;
  private readonly probabilities: Float64Array;

  constructor(
    rows: number,
    private readonly labels: ArrayLike<number> | undefined,
    targets: Design<ArrayLike<number>> = NO_TARGETS,
    private readonly targetWeight = 1,
  ) {
    this.classes = labels === undefined ? 0 : countClasses('labels', labels, rows);
    this.outputs = this.classes + targets.columns;
    if (this.outputs === 0) throw new InputError('A network needs labels, targets or both, got neither.');
    if (this.outputs > 1024)
      throw new InputError(`A network takes at most 1024 classes and targets, got ${this.outputs}.`);
    const { centres, spreads } = (this.scaling = findTargetScaling(targets));
    this.targets = new Float32Array(rows * targets.columns).map((_, cell) => {
      const column = cell % targets.columns;
      return (targets.values[cell] - centres[column]) / (spreads[column] || 1);
    });
    this.probabilities = new Float64Array(this.classes);
  }

  /** The loss of one row, whose outputs begin at `at`. Writes its derivatives, times `weight`, at the same place. */
  loss(row: number, outputs: Float32Array, errors: Float32Array, at: number, weight: number): number {
    const { classes, labels, targets, targetWeight } = this;
    let loss = 0;
    if (labels) {
      const probabilities = this.classify(outputs, at, 1);
      loss = -Math.log(Math.max(probabilities[labels[row]], Number.MIN_VALUE));
      probabilities[labels[row]] -= 1;
      for (let label = 0; label < classes; label++) errors[at + label] = weight * probabilities[label];
    }
    const count = this.outputs - classes;
    for (let column = 0; column < count; column++) {
      const target = targets[row * count + column];
      const error = Number.isNaN(target) ? 0 : outputs[at + classes + column] - target;
      errors[at + classes + column] = weight * targetWeight * error;
      loss += (targetWeight * error * error) / 2;
    }
    return loss;
  }

  private classify(outputs: Float32Array, at: number, temperature: number): Float64Array {
    for (let label = 0; label < this.classes; label++)
      this.probabilities[label] = outputs[at + label] / temperature;
    return softmax(this.probabilities);
  }

  calibrate(rows: Int32Array, outputs: Float32Array, width: number): number {
    const { labels, classes } = this;
    if (!labels) return 1;
    return findTemperature(
      Array.from(rows, (row, slot) => ({
        logits: outputs.subarray(slot * width, slot * width + classes),
        label: labels[row],
      })),
    );
  }

  assess(rows: Int32Array, outputs: Float32Array, width: number, temperature: number): NeuralValidation {
    const { labels, classes, targets } = this;
    const { spreads } = this.scaling;
    const targetErrors = spreads.map((spread, column) => {
      const squares = Float64Array.from(
        rows,
        (row, slot) =>
          (outputs[slot * width + classes + column] - targets[row * spreads.length + column]) ** 2,
      ).filter(Number.isFinite);
      return squares.length > 0 ? spread * Math.sqrt(mean(squares)) : null;
    });
    if (!labels) return { rows: rows.length, logLoss: null, accuracy: null, targetErrors };
    let [logLoss, correct] = [0, 0];
    rows.forEach((row, slot) => {
      const probabilities = this.classify(outputs, slot * width, temperature);
      logLoss -= Math.log(Math.max(probabilities[labels[row]], Number.MIN_VALUE));
      if (probabilities.indexOf(Math.max(...probabilities)) === labels[row]) correct++;
    });
    return {
      rows: rows.length,
      logLoss: logLoss / rows.length,
      accuracy: correct / rows.length,
      targetErrors,
    };
  }
}
