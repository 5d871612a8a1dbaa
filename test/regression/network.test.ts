import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { normalCdf } from '../../src/numeric/normal';
import { indices, mean, sum } from '../../src/numeric/sample';
import { createRandom } from '../../src/random/generator';
import { fitNeuralNetwork, predictNeuralNetwork } from '../../src/regression';
import { readDesign } from '../../src/regression/design';
import { Heads } from '../../src/regression/network/heads';
import { weightPositions } from '../../src/regression/network/layers';
import { BATCH, Perceptron } from '../../src/regression/network/perceptron';
import { createNetworkTrainer } from '../../src/regression/network/trainer';
import stored from '../fixtures/network-1.json';

/** The plain passes of one row, on unpadded weights. Adds the gradient of errors . outputs to `gradient`. */
function plainPass(sizes, weights, input, errors = [], gradient: number[] = [], layer = 0, start = 0) {
  const [inputs, outputs] = sizes.slice(layer);
  const extended = [...input, 1];
  const sums = indices(outputs).map((j) =>
    sum(extended.map((value, i) => value * weights[start + i * outputs + j])),
  );
  let result = { outputs: sums, errors: errors as number[] };
  if (layer + 2 < sizes.length) {
    const ramp = (x) => (x * (1 + x / Math.hypot(1, x))) / 2;
    result = plainPass(
      sizes,
      weights,
      sums.map(ramp),
      errors,
      gradient,
      layer + 1,
      start + (inputs + 1) * outputs,
    );
    result.errors = sums.map((x, j) => (result.errors[j] * (ramp(x + 1e-6) - ramp(x - 1e-6))) / 2e-6);
  }
  extended.forEach((value, i) =>
    result.errors.forEach((error, j) => (gradient[start + i * outputs + j] += value * error)),
  );
  const back = indices(inputs).map((i) =>
    sum(result.errors.map((error, j) => error * weights[start + i * outputs + j])),
  );
  return { outputs: result.outputs, errors: back };
}

describe('the kernels', () => {
  it('match a plain forward and backward pass', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 2, maxLength: 4 }), (sizes) => {
        const random = createRandom(1);
        const perceptron = new Perceptron(sizes, random);
        const positions = weightPositions(sizes);
        const weights = positions.map(
          (position) => (perceptron.arrays.weights[position] = random.normal(0, 0.3)),
        );
        const last = sizes.length - 1;
        const rowOf = (array, layer, row) =>
          array[layer].subarray((row * array[layer].length) / BATCH).subarray(0, sizes[layer]);
        const gradient = weights.map(() => 0);
        const expected = indices(BATCH).map((row) => {
          const [input, errors] = [rowOf(perceptron.values, 0, row), rowOf(perceptron.errors, last, row)];
          input.set(input.map(() => random.normal()));
          errors.set(errors.map(() => random.normal() / BATCH));
          return plainPass(sizes, weights, input, [...errors] as any, gradient).outputs;
        });
        perceptron.forward(perceptron.arrays.weights);
        perceptron.backward();
        const gaps = [
          ...expected.flatMap((outputs, row) =>
            outputs.map((value, j) => value - rowOf(perceptron.values, last, row)[j]),
          ),
          ...positions.map((position, index) => perceptron.arrays.gradients[position] - gradient[index]),
        ];
        expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(2e-5);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  it('match plain AdamW', () => {
    const perceptron = new Perceptron([1, 1], createRandom(1));
    const { weights, gradients } = perceptron.arrays;
    let [weight, first, second] = [weights[0], 0, 0];
    [0.3, -2, 0.01, 1].forEach((gradient, step) => {
      gradients[0] = gradient;
      perceptron.update(0.01, 0.5, 10);
      first = 0.9 * first + 0.1 * gradient;
      second = 0.995 * second + 0.005 * gradient ** 2;
      weight -=
        0.01 *
        (0.5 * weight + first / (1 - 0.9 ** (step + 1)) / Math.sqrt(second / (1 - 0.995 ** (step + 1))));
      expect(weights[0]).toBeCloseTo(weight, 6);
    });
  });
});

/**
 * The class is the sign of a b, with a and b each 1 or -1 and seen through unit noise. The first is hidden in the
 * difference of two columns, and the second behind a heavy-tailed map. Each class has its own target.
 */
function problem(seed, rows) {
  const random = createRandom(seed);
  const data = indices(rows).map(() => {
    const [a, b] = [0, 1].map(() => (random() < 0.5 ? 1 : -1));
    const [u, v, shared] = [random.normal(a), random.normal(b), random.normal()];
    const label = Number(a === b);
    const means = [100 + 10 * Math.sin(u), Math.abs(shared)];
    return {
      x: [shared + 0.1 * u, 1e6 * shared, Math.sinh(v) * 1e-9, random() ** -3, 7],
      label,
      means,
      targets: label ? [null, random.normal(means[1], 0.3)] : [random.normal(means[0], 3), NaN],
      probability: (1 + Math.tanh(u) * Math.tanh(v)) / 2,
    };
  });
  return {
    data,
    x: data.map(({ x }) => x),
    labels: data.map(({ label }) => label),
    targets: data.map(({ targets }) => targets),
  };
}

describe('fitNeuralNetwork', () => {
  const small = problem(3, 300);
  const quick = { hidden: [8], epochs: 3, seed: 1 };

  it('comes close to the Bayes rule and the true means', () => {
    const { x, labels, targets } = problem(1, 20_000);
    const network = fitNeuralNetwork(x, { labels, targets }, { seed: 1 });
    const test = problem(2, 10_000);
    const predictions = predictNeuralNetwork(JSON.parse(JSON.stringify(network)), test.x);
    const average = (term) => mean(predictions.map((prediction, row) => term(prediction, test.data[row])));
    const bayesError = 2 * normalCdf(1) * normalCdf(-1);
    const error = average(({ probabilities }, { label }) => Number(probabilities[label] < 0.5));
    expect(Math.abs(error - bayesError)).toBeLessThan(
      3 * Math.sqrt((bayesError * (1 - bayesError)) / 10_000),
    );
    expect(
      average(({ probabilities }, { probability }) => Math.abs(probabilities[1] - probability)),
    ).toBeLessThan(0.03);
    [3, 0.3].forEach((noise, target) => {
      expect(average(({ targets }, { means }) => Math.abs(targets[target] - means[target]))).toBeLessThan(
        noise / 4,
      );
      expect(network.validation.targetErrors[target]! / noise).toBeCloseTo(1, 0.7);
    });
    expect(network.warnings).toEqual([expect.stringMatching(/constant columns at index 4/)]);
  });

  it('finds the temperature of overconfident logits', () => {
    const random = createRandom(1);
    const logits = indices(20_000).map(() => random.normal(0, 2));
    const heads = new Heads(
      20_000,
      logits.map((logit) => Number(random() < 1 / (1 + Math.exp(-logit)))),
    );
    const outputs = Float32Array.from(logits.flatMap((logit) => [0, 3 * logit]));
    expect(Math.abs(heads.calibrate(Int32Array.from(indices(20_000)), outputs, 2) - 3)).toBeLessThan(0.15);
  });

  it('gives one plain value for a seed, whole or epoch by epoch', () => {
    const network = fitNeuralNetwork(small.x, { labels: small.labels }, quick);
    const trainer = createNetworkTrainer({ design: readDesign(small.x), labels: small.labels }, quick);
    expect(indices(3).map(trainer.runEpoch)).toEqual(network.history);
    expect(JSON.parse(JSON.stringify(trainer.finish()))).toEqual(network);
    expect(fitNeuralNetwork(small.x, { labels: small.labels }, { ...quick, seed: 2 }).weights).not.toBe(
      network.weights,
    );
  });

  it('regresses without classes, and stays finite far outside its data', () => {
    const network = fitNeuralNetwork(small.x, { targets: small.targets }, quick);
    expect(predictNeuralNetwork(network, [[1e308, -1e308, 1e308, 0, 0]])).toEqual([
      { probabilities: [], targets: [expect.toSatisfy(Number.isFinite), expect.toSatisfy(Number.isFinite)] },
    ]);
  });

  it('reads a stored network as its format says', () => {
    const bytes = Buffer.from(stored.weights, 'base64');
    const weights = indices(bytes.length / 4).map((index) => bytes.readFloatLE(4 * index));
    const row = [0.5, 10].map(
      (standard, j) => stored.inputs.centres[j] + standard * stored.inputs.spreads[j],
    );
    const [first, second, target] = plainPass([2, 4, 3], weights, [0.5, 3 + Math.log(8)]).outputs;
    const [{ probabilities, targets }] = predictNeuralNetwork(stored as any, [row]);
    expect(Math.log(probabilities[1] / probabilities[0])).toBeCloseTo(
      (second - first) / stored.temperature,
      4,
    );
    expect(targets[0]).toBeCloseTo(stored.targets.centres[0] + target * stored.targets.spreads[0], 4);
  });

  it.each([
    [() => fitNeuralNetwork(small.x, {}), /labels, targets or both/],
    [() => fitNeuralNetwork(small.x.slice(0, 5), { labels: [0, 1, 0, 1, 0] }), /at least 20 rows/],
    [
      () => fitNeuralNetwork(small.x, { targets: small.x.map(() => [null]) }),
      /Target 0 must have at least 2/,
    ],
    [() => fitNeuralNetwork(small.x, { targets: small.x.map(() => [Infinity]) }), /targets\[0\]\[0\]/],
    [() => fitNeuralNetwork(small.x, { labels: small.labels }, { hidden: [0] }), /hidden\[0\]/],
    [() => fitNeuralNetwork(small.x, { labels: small.labels }, { epoch: 1 } as any), /unknown key/],
    [() => predictNeuralNetwork(stored as any, [[1]]), /must have 2 values/],
    [() => predictNeuralNetwork({ ...stored, weights: stored.weights.slice(4) } as any, []), /damaged/],
    [
      () => predictNeuralNetwork({ ...stored, format: { ...stored.format, version: 2 } } as any, []),
      /version/,
    ],
  ])('refuses bad input %#', (call, message) => expect(call).toThrow(message));
});
