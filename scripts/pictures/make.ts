// npm run docs:pictures [-- gallery concepts report] [--inputs]
// Redraws docs/images, or the named parts. --inputs first recomputes the checks and risk that the gallery draws.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { conceptPictures } from './concepts';
import { galleryPictures, storeInputs } from './gallery';
import { reportPicture } from './report';

function writeAll(folder: string, pictures: Record<string, string>): void {
  for (const [name, svg] of Object.entries(pictures)) writeFileSync(`docs/images/${folder}/${name}.svg`, svg);
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { inputs: { type: 'boolean' } },
    allowPositionals: true,
  });
  const wants = (part: string): boolean => positionals.length === 0 || positionals.includes(part);
  if (values.inputs) await storeInputs();
  if (wants('gallery')) writeAll('gallery', galleryPictures());
  if (wants('concepts')) writeAll('concepts', conceptPictures());
  if (wants('report')) writeFileSync('docs/images/report.png', await reportPicture());
}

void main();
