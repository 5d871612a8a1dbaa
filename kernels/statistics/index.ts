export { loadSites, measurePairs, measureTriplets, summariseGroups } from './indicators';
export { matchMidranks, matchRanks } from './ranks';
export { locateEntries, sumScores, toLevels } from './scores';
