// Runs every example as a user would. The long ones shrink when given --quick.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

for (const name of readdirSync('examples').filter((file) => file.endsWith('.ts'))) {
  console.log(`\n=== examples/${name}`);
  execFileSync('npx', ['ts-node', `examples/${name}`, '--quick'], {
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
}
