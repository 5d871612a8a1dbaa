import type { Progress, Reply, Tasks } from './messages';

/** Does one task in a new worker. Aborting ends that worker at once, and with it the workers that it started. */
export function ask<Name extends keyof Tasks>(
  task: Name,
  input: Tasks[Name]['input'],
  signal: AbortSignal,
  onProgress?: (progress: Progress) => void,
): Promise<Tasks[Name]['output']> {
  const worker = new Worker(new URL('./analysis.ts', import.meta.url), { type: 'module' });
  return new Promise<Tasks[Name]['output']>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    worker.onerror = (event) => reject(new Error(event.message || 'The analysis did not load.'));
    worker.onmessage = ({ data: reply }: MessageEvent<Reply<Tasks[Name]['output']>>) => {
      if ('progress' in reply) onProgress?.(reply.progress);
      else if ('output' in reply) resolve(reply.output);
      else reject(new Error(reply.error));
    };
    worker.postMessage({ task, input });
  }).finally(() => worker.terminate());
}
