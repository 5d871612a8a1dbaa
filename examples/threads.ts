// Your own problem on all cores. Run with: npx ts-node examples/threads.ts
import { join } from 'node:path';
import { smcAbc, type AbcProblem } from 'maxstable';
import { fromModule, threadPool } from 'maxstable/node';

async function main(): Promise<void> {
  // A function cannot be sent to a thread, but the name of its module can.
  const problem = await fromModule<AbcProblem<number[]>>(join(__dirname, 'threads-problem.ts'), 'problem');
  const result = await smcAbc(problem, { seed: 1, executor: threadPool() });

  console.log(`${result.simulations} simulations`);
  console.table(result.probabilities);
  console.table(result.posterior.bursts);
  for (const warning of result.warnings) console.warn(warning);
}

void main();
