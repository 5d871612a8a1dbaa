import type { StationData } from 'maxstable';
import type { StationDataOptions } from 'maxstable/io';
import irishMaxima from '../data/irish-wind/maxima.csv?raw';
import irishSites from '../data/irish-wind/sites.csv?raw';
import { ask } from './ask';
import type { Progress, Tasks } from './messages';

const STAGES: Record<Progress['stage'], string> = {
  fitting: 'Step 1 of 5: fitting each model to pairs of stations',
  simulating: 'Step 2 of 5: simulating data from each model',
  learning: 'Step 3 of 5: learning to tell the models apart',
  sampling: 'Step 4 of 5: weighing the models against your data',
  reporting: 'Step 5 of 5: checking the fit and drawing the report',
};
const LIST_OPTIONS = ['exclude', 'missing'];

const element = <Kind extends HTMLElement>(id: string) => document.getElementById(id) as Kind;
const form = element<HTMLFormElement>('reading');
const progressBar = element<HTMLProgressElement>('progress');
const reportFrame = element<HTMLIFrameElement>('report');

const files: { maxima?: File; sites?: File } = {};
let data: StationData | undefined;
let work = new AbortController();

/** Stops whatever is under way, and takes away the answer that no longer applies. */
function startAfresh(): AbortSignal {
  work.abort();
  work = new AbortController();
  element('answer').hidden = true;
  for (const id of ['reading-error', 'run-error', 'status']) element(id).textContent = '';
  return work.signal;
}

function create(tag: string, ...content: (Node | string)[]): HTMLElement {
  const created = document.createElement(tag);
  created.append(...content); // as text, so that a file's content is never markup
  return created;
}

function readOptions(): StationDataOptions {
  const given = [...new FormData(form)].filter(([, text]) => text !== '');
  const asList = (text: string) => text.split(',').flatMap((item) => item.trim() || []);
  return Object.fromEntries(
    given.map(([name, text]) => [name, LIST_OPTIONS.includes(name) ? asList(`${text}`) : text]),
  );
}

function showData({ data: { names, sites }, inspection, warnings }: Tasks['read']['output']): void {
  const rows = inspection.stations.map(({ id, count, min, max }, station) => {
    const cells = [names?.[station] ?? id, Array.from(sites[station]).join(', '), count, min, max];
    return create('tr', ...cells.map((cell) => create('td', `${cell ?? ''}`)));
  });
  element('description').textContent = inspection.description;
  element('warnings').replaceChildren(...warnings.map((warning) => create('li', warning)));
  element('stations').replaceChildren(...rows);
  element('read').hidden = false;
}

async function read(): Promise<void> {
  const signal = startAfresh();
  element('read').hidden = true;
  const { maxima, sites } = files;
  if (!maxima || !sites) return;
  try {
    const found = await ask('read', { maxima, sites, options: readOptions() }, signal);
    data = found.data;
    showData(found);
  } catch (error) {
    if (!signal.aborted) element('reading-error').textContent = (error as Error).message;
  }
}

function choose(role: keyof typeof files, file: File): void {
  files[role] = file;
  element(`${role}-name`).textContent = file.name;
}

function showProgress({ stage, fraction }: Progress): void {
  if (element('status').textContent !== STAGES[stage]) element('status').textContent = STAGES[stage];
  if (fraction === null) progressBar.removeAttribute('value');
  else progressBar.value = fraction;
}

function showRunning(isRunning: boolean): void {
  for (const id of ['inputs', 'effort', 'run']) element(id).toggleAttribute('disabled', isRunning);
  progressBar.hidden = element('cancel').hidden = !isRunning;
  element(isRunning ? 'cancel' : 'run').focus();
}

function offer(id: string, content: Blob): string {
  const link = element<HTMLAnchorElement>(id);
  URL.revokeObjectURL(link.href);
  return (link.href = URL.createObjectURL(content));
}

async function run(): Promise<void> {
  const signal = startAfresh();
  const isQuick = element<HTMLSelectElement>('effort').value === 'quick';
  showRunning(true);
  showProgress({ stage: 'fitting', fraction: null });
  try {
    const { report, result } = await ask('run', { data: data!, isQuick }, signal, showProgress);
    offer('save-result', result);
    reportFrame.src = offer('save-report', report);
    element('answer').hidden = false;
    element('status').textContent = isQuick
      ? 'Finished. A quick run can be off by 0.1 or more in a probability.'
      : 'Finished.';
  } catch (error) {
    element('status').textContent = signal.aborted ? 'Cancelled.' : '';
    if (!signal.aborted) element('run-error').textContent = (error as Error).message;
  }
  showRunning(false);
}

for (const role of ['maxima', 'sites'] as const) {
  const input = element<HTMLInputElement>(role);
  input.addEventListener('change', () => {
    if (input.files?.length) choose(role, input.files[0]);
    input.value = ''; // so that the same file, once mended, can be chosen again
  });
}
form.addEventListener('change', read);
element('example').addEventListener('click', () => {
  form.reset();
  form.unit.value = 'knots';
  choose('maxima', new File([irishMaxima], 'irish-wind/maxima.csv'));
  choose('sites', new File([irishSites], 'irish-wind/sites.csv'));
  void read();
});
element('run').addEventListener('click', run);
element('cancel').addEventListener('click', () => work.abort());

// A file dropped beside the boxes would replace the page.
for (const type of ['dragover', 'drop']) {
  addEventListener(
    type,
    (event) => (event.target as Element).matches('[type=file]:enabled') || event.preventDefault(),
  );
}

// The frame grows with the report, so that only the page scrolls.
reportFrame.addEventListener('load', () => {
  const { documentElement } = reportFrame.contentDocument!;
  new ResizeObserver(() => (reportFrame.style.height = `${documentElement.offsetHeight + 2}px`)).observe(
    documentElement,
  );
});
