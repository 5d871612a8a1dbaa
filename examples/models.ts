// A correlation function and a model of your own, in a selection. Run with: npx ts-node examples/models.ts
import {
  brownResnick,
  createRandom,
  extremalT,
  quickSettings,
  selectModel,
  simulate,
  uniform,
  type CustomModel,
} from 'maxstable';

const dagum = extremalT({ id: 'dagum', maxSmooth: 1, value: (h, smooth) => 1 - (h / (1 + h)) ** smooth });

// Each year, one shock reaches every site alike.
const commonShock: CustomModel = {
  id: 'common-shock',
  prior: { share: uniform(0, 1) },
  simulate: ({ share }, sites, { years, random }) =>
    Array.from({ length: years }, () => {
      const shock = share / random.exponential();
      return sites.map(() => Math.max(shock, (1 - share) / random.exponential()));
    }),
};

async function main(): Promise<void> {
  const random = createRandom(1);
  const sites = Array.from({ length: 10 }, () => [4 * random(), 4 * random()]);
  const maxima = simulate(commonShock, { share: 0.6 }, sites, { years: 30, seed: 1 });

  const models = [brownResnick, dagum, commonShock];
  const result = await selectModel({ sites, maxima }, { ...quickSettings, models, seed: 1 });
  console.table(result.probabilities);
  console.table(result.posterior['common-shock']);
}

void main();
