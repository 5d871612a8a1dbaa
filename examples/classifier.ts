// Train once, then answer at once. Run with: npx ts-node examples/classifier.ts [--quick]
import { brownResnick, classify, matern, simulate, tCopula, trainClassifier } from 'maxstable';
import { threadPool } from 'maxstable/node';

const sites = Array.from({ length: 16 }, (_, site) => [site % 4, Math.floor(site / 4)]);
const years = 30;

async function main(): Promise<void> {
  const trainingSize = process.argv.includes('--quick') ? 5000 : undefined;
  const trained = await trainClassifier(sites, { years, trainingSize, seed: 1, executor: threadPool() });
  const classifier = JSON.parse(JSON.stringify(trained)); // as if saved to a file and read again

  const dataSets = {
    'Brown-Resnick': simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years, seed: 2 }),
    't copula': simulate(tCopula(matern), { range: 3, smooth: 1, dof: 2 }, sites, { years, seed: 3 }),
  };
  for (const [truth, maxima] of Object.entries(dataSets)) {
    console.log(`Data from the ${truth} model:`, classify(classifier, maxima).probabilities);
  }
}

void main();
