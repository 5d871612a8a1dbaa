import javascript from '@eslint/js';
import typescript from 'typescript-eslint';

/** A folder of `src` may import only from the layers before its own. */
const layers = [
  ['validation'],
  ['kernels'],
  ['numeric'],
  ['random'],
  ['execution'],
  ['correlation', 'margins', 'regression'],
  ['stations', 'families'],
  ['simulate', 'dependence', 'likelihood', 'abc', 'io'],
  ['models'],
  ['selection'],
  ['predict'],
  ['plot'],
  ['workers'],
  ['report', 'node', 'browser'],
  ['queue'],
  ['cli'],
];
const mayUseNode = ['node', 'queue', 'cli'];
const alsoForbidden = { abc: ['correlation', 'margins', 'stations', 'families'] };

const layerRules = layers.flatMap((layer, index) =>
  layer.map((folder) => {
    const forbidden = [...layers.slice(index).flat(), ...(alsoForbidden[folder] ?? [])].filter(
      (other) => other !== folder,
    );
    const patterns = [
      {
        regex: `^(\\.\\./)+(${[...forbidden, 'index'].join('|')})(/|$)`,
        message: 'Import from lower layers only.',
      },
    ];
    if (!mayUseNode.includes(folder)) {
      patterns.push({ regex: '^node:', message: `Only ${mayUseNode.join(', ')} may use Node built-ins.` });
    }
    return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

export default typescript.config(
  { ignores: ['dist', 'out', '**/*.generated.ts'] },
  javascript.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  {
    files: ['**/*.{js,mjs,cjs}'],
    rules: { 'no-undef': 'off', '@typescript-eslint/no-require-imports': 'off' },
  },
  ...layerRules,
  // The entry point `maxstable/plot` also offers the report.
  { files: ['src/plot/index.ts'], rules: { 'no-restricted-imports': 'off' } },
);
