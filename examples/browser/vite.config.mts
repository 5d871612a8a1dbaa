import { defineConfig } from 'vite';

export default defineConfig({
  base: './', // so that the page works from any folder of a host
  build: { outDir: '../../out/browser', emptyOutDir: true },
  worker: { format: 'es' }, // the library loads its code for workbooks on demand
});
