import { typesetFormulae } from './scripts/site/formulae.mjs';

/** In the order of the site's menu. */
const modules =
  'selection predict io plot node browser models simulate likelihood dependence correlation margins abc regression random queue';

export default {
  entryPoints: [...modules.split(' ').map((name) => `src/${name}/index.ts`), 'src/index.ts'],
  tsconfig: 'tsconfig.source.json',
  out: 'out/site',
  projectDocuments: ['docs/*.md', 'CHANGELOG.md'],
  plugin: ['links', 'menu', 'formulae'].map((name) => `./scripts/site/${name}.mjs`),
  markdownItLoader: typesetFormulae,
  customCss: 'scripts/site/style.css',
  headings: { readme: false },
  searchInDocuments: true,
  searchInComments: true,
  navigation: { includeGroups: true },
  excludeReferences: true,
  sortEntryPoints: false,
  groupOrder: ['Start here', 'Functions', 'Variables', 'Classes', 'Interfaces', 'Type Aliases', '*'],
  useFirstParagraphOfCommentAsSummary: true,
  disableSources: true,
  excludeExternals: true,
  visibilityFilters: {},
  validation: { notDocumented: true },
  requiredToBeDocumented: ['Function', 'Variable', 'Class', 'Interface', 'TypeAlias'],
  highlightLanguages: ['typescript', 'javascript', 'json', 'bash', 'console', 'csv', 'r', 'python', 'html'],
  treatWarningsAsErrors: true,
};
