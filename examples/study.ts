// What can a network tell apart? Run with: npx ts-node examples/study.ts [--quick]
import { brownResnick, extremalT, matern, quickSettings, simulationStudy } from 'maxstable';
import { threadPool } from 'maxstable/node';

const sites = Array.from({ length: 9 }, (_, site) => [site % 3, Math.floor(site / 3)]);

async function main(): Promise<void> {
  const { abc, clic, parameters } = await simulationStudy(sites, {
    ...quickSettings,
    years: 40,
    models: [brownResnick, extremalT(matern)],
    dataSets: process.argv.includes('--quick') ? 2 : 40,
    particles: 100,
    seed: 1,
    executor: threadPool(),
  });
  console.log('The share of data sets whose model was found:');
  console.table({ ABC: abc.rightModel, CLIC: clic?.rightModel });
  console.log("The width of each credible interval over the prior's:");
  console.table(parameters, ['relativeWidth']);
}

void main();
