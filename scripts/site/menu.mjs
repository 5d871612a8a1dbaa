// Orders the site's menu for a new reader, and names each page of the manual by its heading.
import { basename } from 'node:path';
import { Comment, CommentTag, Converter, ReflectionGroup, ReflectionKind } from 'typedoc';

/** The pages of docs/, in reading order. A page that is not listed joins the last group. */
const MANUAL = {
  'Start here': ['tutorial', 'concepts', 'gallery', 'command'],
  'Using it': [
    'files',
    'report',
    'risk',
    'levels',
    'climate',
    'classifier',
    'parallel',
    'environments',
    'extending',
    'migrating',
  ],
  'How it works': ['models', 'method', 'margins', 'statistics', 'abc', 'regression'],
  'About the project': ['accuracy', 'performance', 'architecture', 'CHANGELOG'],
};

/** What most programs call. Each heads the page of its module. */
const FIRST_CALLS = new Set([
  ...['selectModel', 'checkFit', 'readResult', 'jointExceedance', 'returnLevels', 'compareClimates'],
  ...['readStationData', 'createReport', 'threadPool', 'wideModels', 'paperModels', 'simulate'],
  ...['fitPairwise', 'fitGev', 'smcAbc'],
]);

/** A search would otherwise rank every field that has the word in its name above the page that explains it. */
const PAGE_BOOST = 30;

function markFirstCalls({ project }) {
  for (const reflection of project.getReflectionsByKind(ReflectionKind.Function)) {
    if (!FIRST_CALLS.has(reflection.name)) continue;
    const { comment = new Comment() } = reflection.signatures[0];
    comment.blockTags.push(new CommentTag('@group', [{ kind: 'text', text: 'Start here' }]));
    reflection.signatures[0].comment = comment;
  }
}

function groupPages({ project }) {
  const listed = Object.values(MANUAL).flat();
  const pages = new Map(project.documents.map((page) => [basename(page.name), page]));
  const unlisted = [...pages.keys()].filter((name) => !listed.includes(name));
  const group = (title, children) => Object.assign(new ReflectionGroup(title, project), { children });
  project.groups = [
    ...Object.entries(MANUAL).map(([title, names], index, all) =>
      group(
        title,
        [...names, ...(index === all.length - 1 ? unlisted : [])].flatMap((name) => pages.get(name) ?? []),
      ),
    ),
    group('API reference', project.children),
  ];
  for (const page of pages.values()) {
    page.relevanceBoost = PAGE_BOOST;
    page.name = /^# (.*)/.exec(Comment.combineDisplayParts(page.content))[1].replaceAll('`', '');
  }
}

export function load({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, markFirstCalls);
  // After TypeDoc's own grouping.
  converter.on(Converter.EVENT_RESOLVE_END, groupPages, -1000);
}
