import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { galleryPictures } from '../../scripts/pictures/gallery';
import * as plot from '../../src/plot';

const read = (path) => readFileSync(join(__dirname, '../../docs', path), 'utf8');
const names = Object.keys(plot).filter((name) => name.startsWith('plot'));
const pictures = galleryPictures();

it.each(names)('%s draws its picture in the gallery', (name) => {
  expect(read('gallery.md')).toContain(`(images/gallery/${name}.svg)`);
  // One element a line, for a readable difference.
  expect(pictures[name].split(/(?=<)/), 'If the change is meant: npm run docs:pictures -- gallery').toEqual(
    read(`images/gallery/${name}.svg`).split(/(?=<)/),
  );
});
