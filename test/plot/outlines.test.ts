import { expect, it } from 'vitest';
import { projectSites } from '../../src/correlation/index';
import { outlines } from '../../src/plot/outlines';

const square = (half) => ({ x: [-half, half], y: [-half, half], scale: 150 / half });

it('draws the coast of Ireland past Malin Head and its border past Clones, within the view', () => {
  const projection = { longitude: -8, latitude: 53.5 };
  const { sites } = projectSites(
    [
      [-7.37, 55.38],
      [-7.23, 54.18],
      [-7.9, 53.1],
    ],
    { projection },
  );
  const [coast, border] = ['coast', 'border'].map((kind) => outlines(kind, projection, square(220)).flat());
  const distance = (points, [x, y]) =>
    Math.min(...points.map((point) => Math.hypot(point[0] - x, point[1] - y)));
  expect(Math.max(distance(coast, sites[0]), distance(border, sites[1]))).toBeLessThan(8);
  expect(Math.min(distance(coast, sites[2]), distance(border, sites[2]))).toBeGreaterThan(50);
  expect(Math.max(...coast.flat().map(Math.abs))).toBeCloseTo(220, 6);
});

it('draws no coast where the atlas cuts Siberia at the 180th meridian, and none on a very close map', () => {
  expect(outlines('coast', { longitude: 180, latitude: 67.7 }, square(40))).toEqual([]);
  expect(outlines('coast', { longitude: -7.37, latitude: 55.38 }, square(10))).toEqual([]);
});
