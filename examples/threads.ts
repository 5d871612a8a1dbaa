// Your own problem on all cores. Run with: npx ts-node examples/threads.ts
import { join } from 'node:path';
import { smcAbc, type AbcProblem } from 'maxstable';
import { fromModule, threadPool } from 'maxstable/node';

async function main(): Promise<void> {
  // A function cannot be sent to a thread, but the name of its module can.
  const problem = await fromModule<AbcProblem<number[]>>(join(__dirname, 'threads-problem.ts'), 'problem');
  const result = await smcAbc(problem, { seed: 1, particles: 1000, executor: threadPool() });

  console.log(`${result.simulations} simulations`);
  for (const [id, probability] of Object.entries(result.probabilities)) {
    console.log(`${id}: probability ${probability.toFixed(2)}`);
  }
  for (const warning of result.warnings) console.warn(warning);
}

void main();
