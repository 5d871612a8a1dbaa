// Declared, so that the compiler does not infer a type from 750 kB of coordinates.
declare module 'world-atlas/countries-50m.json' {
  const topology: Parameters<typeof import('topojson-client').mesh>[0];
  export default topology;
}
