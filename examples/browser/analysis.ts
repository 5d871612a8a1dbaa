// Runs in a worker of its own, so that not even reading a large file or drawing the report can stall the page.
import { quickSettings, selectModel } from 'maxstable';
import { workerPool } from 'maxstable/browser';
import { inspectData, readStationData, type NamedFile } from 'maxstable/io';
import { createReport } from 'maxstable/plot';
import type { Progress, Reply, Request, Tasks } from './messages';

function reply(message: Reply<unknown>): void {
  postMessage(message);
}

async function open(file: File): Promise<NamedFile> {
  return { name: file.name, content: new Uint8Array(await file.arrayBuffer()) };
}

async function read({ maxima, sites, options }: Tasks['read']['input']): Promise<Tasks['read']['output']> {
  const { data, warnings } = await readStationData(
    { maxima: await open(maxima), sites: await open(sites) },
    options,
  );
  const inspection = inspectData(data);
  return { data, inspection, warnings: [...warnings, ...inspection.warnings] };
}

async function run({ data, isQuick }: Tasks['run']['input']): Promise<Tasks['run']['output']> {
  const executor = workerPool();
  const onProgress = ({ stage, fraction }: Progress): void => reply({ progress: { stage, fraction } });
  try {
    const result = await selectModel(data, { ...(isQuick && quickSettings), seed: 1, executor, onProgress });
    onProgress({ stage: 'reporting', fraction: null });
    const report = await createReport(result, { executor, ...(isQuick && { draws: 1000 }) });
    return {
      report: new Blob([report], { type: 'text/html' }),
      result: new Blob([JSON.stringify(result)], { type: 'application/json' }),
    };
  } finally {
    await executor.close();
  }
}

addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  (request.task === 'read' ? read(request.input) : run(request.input)).then(
    (output) => reply({ output }),
    (error: Error) => reply({ error: error.message }),
  );
});
