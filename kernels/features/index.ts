export * from './pairs';
export * from './scales';
export * from './years';
