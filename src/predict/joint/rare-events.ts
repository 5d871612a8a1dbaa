export type { Event } from '../../families/rare-events/estimator';
