// The minified size of typical imports. Run with: npx ts-node bench/size.ts
import { gzipSync } from 'node:zlib';
import { bundle } from './bundle';

async function main(): Promise<void> {
  const rows: Record<string, object> = {};
  for (const names of ['matern', 'fitGev', 'simulate, brownResnick', 'smcAbc, uniform', 'selectModel']) {
    const { code } = await bundle(names, 'maxstable');
    rows[names] = {
      kB: Math.round(code.length / 1000),
      'kB gzipped': Math.round(gzipSync(code).length / 1000),
    };
  }
  console.table(rows);
}

void main();
