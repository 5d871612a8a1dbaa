import { createRandom, type Random } from '../../random/generator';
import { InputError, refuse } from '../../validation/errors';
import { BatchSizer, packChains } from './batches';
import { mapInOrder, type ExecutionOptions, type Job } from '../../execution/executor';
import type { ModelPrior } from './problem';
import type { Chain, Draw, Move, SamplerContext, SamplerSettings } from '../samplers/sampler';
import { SKIPPED, type DistanceOutput, type DistanceTask } from './simulation-job';

/** A run is refused once this many simulations have given no usable distance. */
const PATIENCE = 1000;

/** Unwinds a sampler from the middle of a round. */
export class BudgetSpent extends Error {
  constructor(readonly reason: 'maxSimulations' | 'maxSeconds') {
    super(`The run reached ${reason}.`);
  }
}

/** What all the rounds of a run share. */
export interface RoundEnvironment {
  seed: number | string;
  models: ModelPrior[];
  settings: SamplerSettings & { maxSimulations: number };
  job: Job<DistanceTask, DistanceOutput>;
  execution: ExecutionOptions;
  onTask(simulations: number): void;
}

/** The counts that pass from round to round. */
export interface Tally {
  simulations: number;
  /** Simulations without a usable distance, by model. */
  invalid: number[];
}

type Visit = (move: Move, distance: number, chain: number) => boolean | void;

export function noUsableDistance(simulations: number): InputError {
  return new InputError(
    `The distance was NaN or infinite in all of the first ${simulations} simulations. ` +
      `Check that simulate, summarize and distance give finite numbers.`,
  );
}

/** One round's simulations: draws go out in batches, and their distances are counted and visited in order. */
export class Round implements SamplerContext, Tally {
  readonly models: ModelPrior[];
  readonly settings: RoundEnvironment['settings'];
  readonly invalid: number[];
  simulations: number;
  /** Whether time ran out in the first round, which then keeps what it has. */
  isCutShort = false;
  private hasUsableDistance: boolean;
  private calls = 0;
  private readonly indices: Map<string, number>;

  constructor(
    private readonly environment: RoundEnvironment,
    readonly index: number,
    before: Tally,
  ) {
    this.models = environment.models;
    this.settings = environment.settings;
    this.simulations = before.simulations;
    this.invalid = [...before.invalid];
    this.hasUsableDistance = index > 0;
    this.indices = new Map(this.models.map(({ id }, position) => [id, position]));
  }

  get simulationsLeft(): number {
    return this.settings.maxSimulations - this.simulations;
  }

  simulate: SamplerContext['simulate'] = (count, draw, visit) => {
    const alone = ({ model, params }: Draw): Chain => ({
      logRatio: 0,
      moves: [{ model, params, logRatio: 0, logUniform: 0 }],
    });
    return this.run(
      count,
      (random) => alone(draw(random)),
      Number.MAX_VALUE,
      ({ model, params }, distance) => visit({ model, params }, distance),
    );
  };

  runChains: SamplerContext['runChains'] = (count, chain, tolerance, visit) =>
    this.run(count, chain, tolerance, (move, distance, index) => void visit(move, distance, index));

  private indexOf = (id: string): number =>
    this.indices.get(id) ?? refuse("A draw's model", 'the id of one of the models', id);

  private async run(
    count: number,
    makeChain: (random: Random, index: number) => Chain,
    tolerance: number,
    visit: Visit,
  ): Promise<void> {
    const { job, execution, onTask } = this.environment;
    const sizer = new BatchSizer(execution.executor?.concurrency || 1);
    const sent: Chain[][] = [];
    let chainIndex = 0;
    try {
      for await (const output of mapInOrder(
        job,
        this.tasks(count, makeChain, tolerance, sizer, sent),
        execution,
      )) {
        let draw = 0;
        for (const { moves } of sent.shift()!) {
          for (const move of moves) {
            const distance = output.distances[draw++];
            if (distance === SKIPPED) continue;
            this.count(move, distance);
            if (distance <= tolerance && visit(move, distance, chainIndex) === true) return;
          }
          chainIndex++;
        }
        if (output.isCut) throw new BudgetSpent('maxSimulations');
        sizer.record(draw, output.milliseconds);
        onTask(this.simulations);
      }
    } catch (error) {
      if (!(error instanceof BudgetSpent && this.index === 0)) throw error;
      this.isCutShort = error.reason === 'maxSeconds';
    }
  }

  private *tasks(
    count: number,
    makeChain: (random: Random, index: number) => Chain,
    tolerance: number,
    sizer: BatchSizer,
    sent: Chain[][],
  ): Generator<DistanceTask> {
    const { seed } = this.environment;
    const stream = ['abc', this.index, this.calls++];
    const random = createRandom(seed, 'proposals', ...stream);
    for (let index = 0, first = 0; index < count;) {
      const size = sizer.next((count - index) * Math.max(1, first / (index || 1)));
      const chains: Chain[] = [];
      let draws = 0;
      while (draws < size && index < count) {
        const chain = makeChain(random, index++);
        chains.push(chain);
        draws += chain.moves.length;
      }
      sent.push(chains);
      const rows = packChains(chains, this.models, this.indexOf);
      const limit = Math.min(draws, this.simulationsLeft);
      yield { seed, stream, first, count: draws, rows, tolerance, limit };
      first += draws;
    }
  }

  private count({ model }: Draw, distance: number): void {
    if (this.simulationsLeft === 0) throw new BudgetSpent('maxSimulations');
    this.simulations++;
    if (Number.isNaN(distance)) this.invalid[this.indexOf(model)]++;
    else this.hasUsableDistance = true;
    if (!this.hasUsableDistance && this.simulations >= PATIENCE) throw noUsableDistance(this.simulations);
  }
}
