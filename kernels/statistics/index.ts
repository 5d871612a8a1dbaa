export { loadSites, measurePairs, measureTriplets, summariseGroups } from './indicators';
export { matchMidranks, matchRanks } from './ranks';
export { locateEntries, sumScores, toLevels } from './scores';
export { locateNodes, sumGridScores, useGrid } from './score-grid';
export { roundSites, toGev } from './rounding';
