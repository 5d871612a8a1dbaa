export { loadSites, measurePairs, measureTriplets, summariseGroups } from './indicators';
export { matchRanks } from './ranks';
export { locateEntries, sumScores, toLevels } from './scores';
