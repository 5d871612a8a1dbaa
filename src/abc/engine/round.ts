import { mapInOrder, type ExecutionOptions, type Job } from '../../execution/executor';
import { createRandom, type Random } from '../../random/generator';
import { InputError } from '../../validation/errors';
import { alone, movesPerChain } from '../proposals/recipe';
import type { EngineContext, SamplerSettings } from '../samplers/sampler';
import { BatchSizer } from './batches';
import type { Chain, Move } from './particles';
import type { ModelPrior } from './problem';
import { SCALING_DRAWS, type Rescaling } from './rescaling';
import { fillOrder, packChains, ROW } from './rows';
import { readParams, SKIPPED, type DistanceOutput, type DistanceTask } from './simulation-job';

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
  /** Whether the tasks can make their own draws. If not, this thread makes the same ones. */
  tasksCanDraw: boolean;
  /** The length of a summary if draws are to keep theirs, and otherwise 0. */
  summaryLength: number;
  reweigh: EngineContext['reweigh'];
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
type Stream = DistanceTask['stream'];

/** The draws of one task. */
interface Batch {
  firstChain: number;
  chains: number;
  count: number;
  draws: DistanceTask['draws'];
  /** A sampler's own moves, which it gets back as they were. */
  moves?: Move[];
}

/** Makes a batch of about `size` draws, from the chain `firstChain` on. */
type Batcher = (firstChain: number, size: number) => Batch;

export function noUsableDistance(simulations: number): InputError {
  return new InputError(
    `The distance was NaN or infinite in all of the first ${simulations} simulations. ` +
      `Check that simulate, summarize and distance give finite numbers.`,
    { code: 'no-usable-distance' },
  );
}

/** One round's simulations: draws go out in batches, and their distances are counted and visited in order. */
export class Round implements EngineContext, Tally {
  readonly models: ModelPrior[];
  readonly settings: RoundEnvironment['settings'];
  readonly invalid: number[];
  simulations: number;
  /** Whether time ran out in the first round, which then keeps what it has. */
  isCutShort = false;
  rescaling?: Rescaling;
  /** With `rescaling`, the summaries of the first simulations. */
  readonly firstSummaries: number[][] = [];
  private hasUsableDistance: boolean;
  private calls = 0;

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
  }

  get simulationsLeft(): number {
    return this.settings.maxSimulations - this.simulations;
  }

  simulate: EngineContext['simulate'] = (count, draw, visit) =>
    this.runOwn(
      count,
      (random) => alone(draw(random)),
      Number.MAX_VALUE,
      ({ model, params, summary }, distance) =>
        visit({ model, params, ...(summary && { summary }) }, distance),
    );

  runChains: EngineContext['runChains'] = (count, chain, tolerance, visit) =>
    this.runOwn(count, chain, tolerance, (move, distance, index) => void visit(move, distance, index));

  follow: EngineContext['follow'] = (recipe, starts, tolerance, visit) => {
    const { seed, tasksCanDraw } = this.environment;
    const stream = this.nextStream();
    const total = typeof starts === 'number' ? starts : starts.length;
    const length = movesPerChain(recipe);
    const batcher: Batcher = (firstChain, size) => {
      const chains = Math.min(total - firstChain, Math.ceil(size / length));
      const startRatios =
        typeof starts === 'number' ? new Float64Array(chains) : starts.slice(firstChain, firstChain + chains);
      const order = { recipe, firstChain, startRatios };
      const draws = tasksCanDraw
        ? order
        : fillOrder(order, { seed, stream }, this.models, this.settings.proposal);
      return { firstChain, chains, count: chains * length, draws };
    };
    return this.run(stream, total, batcher, tolerance, visit);
  };

  reweigh: EngineContext['reweigh'] = (particles) => this.environment.reweigh(particles);

  randomFor(label: string): Random {
    return createRandom(this.environment.seed, label, this.index);
  }

  private nextStream(): Stream {
    return ['abc', this.index, this.calls++];
  }

  /** Chains that a sampler's closure makes, on this thread and from one stream. */
  private async runOwn(
    total: number,
    makeChain: (random: Random, index: number) => Chain,
    tolerance: number,
    visit: Visit,
  ): Promise<void> {
    const stream = this.nextStream();
    const random = createRandom(this.environment.seed, 'proposals', ...stream);
    const batcher: Batcher = (firstChain, size) => {
      const chains: Chain[] = [];
      let count = 0;
      while (count < size && firstChain + chains.length < total) {
        const chain = makeChain(random, firstChain + chains.length);
        chains.push(chain);
        count += chain.moves.length;
      }
      const draws = { rows: packChains(chains, this.models), redrawn: 0 };
      return { firstChain, chains: chains.length, count, draws, moves: chains.flatMap(({ moves }) => moves) };
    };
    await this.run(stream, total, batcher, tolerance, visit);
  }

  private async run(
    stream: Stream,
    total: number,
    batcher: Batcher,
    tolerance: number,
    visit: Visit,
  ): Promise<{ redrawn: number }> {
    const { job, execution, onTask } = this.environment;
    const sizer = new BatchSizer(execution.executor?.concurrency || 1);
    const sent: Batch[] = [];
    let redrawn = 0;
    try {
      const tasks = this.tasks(stream, total, batcher, tolerance, sizer, sent);
      for await (const output of mapInOrder(job, tasks, execution)) {
        const batch = sent.shift()!;
        const made = 'rows' in batch.draws ? batch.draws : output.made!;
        redrawn += made.redrawn;
        if (this.visitBatch(batch, made.rows, output, tolerance, visit)) break;
        if (output.isCut) throw new BudgetSpent('maxSimulations');
        sizer.record(batch.count, output.milliseconds);
        onTask(this.simulations);
      }
    } catch (error) {
      if (!(error instanceof BudgetSpent && this.index === 0)) throw error;
      this.isCutShort = error.reason === 'maxSeconds';
    }
    return { redrawn };
  }

  private *tasks(
    stream: Stream,
    total: number,
    batcher: Batcher,
    tolerance: number,
    sizer: BatchSizer,
    sent: Batch[],
  ): Generator<DistanceTask> {
    const { seed, summaryLength } = this.environment;
    const { rescaling } = this;
    for (let chain = 0, first = 0; chain < total;) {
      const batch = batcher(chain, sizer.next((total - chain) * Math.max(1, first / (chain || 1))));
      const { count, draws } = batch;
      sent.push(batch);
      const limit = Math.min(count, this.simulationsLeft);
      yield { seed, stream, first, count, draws, tolerance, limit, summaryLength, rescaling };
      chain += batch.chains;
      first += count;
    }
  }

  /** Returns whether the visitor has had enough. */
  private visitBatch(
    { firstChain, count, moves }: Batch,
    rows: Float64Array,
    { distances, summaries }: DistanceOutput,
    tolerance: number,
    visit: Visit,
  ): boolean {
    const { summaryLength } = this.environment;
    const summaryAt = (draw: number): number[] => {
      const summary = new Array<number>(summaryLength);
      for (let index = 0; index < summaryLength; index++)
        summary[index] = summaries[draw * summaryLength + index];
      return summary;
    };
    for (let draw = 0, next = 0; draw < count; draw++) {
      const row = next;
      const { id, names } = this.models[rows[row + ROW.model]];
      next += ROW.params + names.length;
      const distance = distances[draw];
      if (distance === SKIPPED) continue;
      this.count(rows[row + ROW.model], distance);
      if (this.rescaling && this.firstSummaries.length < SCALING_DRAWS && !Number.isNaN(distance))
        this.firstSummaries.push(summaryAt(draw));
      if (!(distance <= tolerance)) continue;

      const move = moves?.[draw] ?? {
        model: id,
        params: readParams(names, rows, row + ROW.params),
        logRatio: rows[row + ROW.logRatio],
        logUniform: rows[row + ROW.logUniform],
      };
      const visited = summaryLength > 0 ? { ...move, summary: summaryAt(draw) } : move;
      if (visit(visited, distance, firstChain + rows[row + ROW.chain]) === true) return true;
    }
    return false;
  }

  private count(model: number, distance: number): void {
    if (this.simulationsLeft === 0) throw new BudgetSpent('maxSimulations');
    this.simulations++;
    if (Number.isNaN(distance)) this.invalid[model]++;
    else this.hasUsableDistance = true;
    if (!this.hasUsableDistance && this.simulations >= PATIENCE) throw noUsableDistance(this.simulations);
  }
}
