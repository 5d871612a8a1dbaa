// Seeded streams and prior distributions. Run with: npx ts-node examples/random.ts
import { createRandom, logNormal, truncated } from 'maxstable/random';

const dof = truncated(logNormal(0, 1), Math.exp(-2.5), Math.exp(2.5));
console.log('The central 95% of the prior:', dof.quantile(0.025), dof.quantile(0.975));

// Each task has its own stream, so the draws do not depend on the order in which tasks run.
for (const task of [2, 0, 1]) console.log(`Task ${task} draws`, dof.sample(createRandom(42, 'task', task)));
