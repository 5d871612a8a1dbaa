// Correlation functions and distances. Run with: npx ts-node examples/correlation.ts
import { matern, poweredExponential, projectSites, scaledDistance } from 'maxstable/correlation';

// Dublin and Valentia, from degrees to kilometres.
const { sites } = projectSites([
  [-6.25, 53.4333],
  [-10.25, 51.9333],
]);

// Dependence that reaches 300 km east and west, and half as far north and south.
const h = scaledDistance({ range: 300, angle: 0, ratio: 0.5 }, sites).value;
console.log(`Scaled distance: ${h.toFixed(3)}`);
console.table(
  [0.5, 1, 2].map((smooth) => ({
    smooth,
    matern: matern.value(h, smooth),
    powexp: poweredExponential.value(h, smooth),
  })),
);
