// What the page and its analysis say to each other.
import type { SelectionProgress, StationData } from 'maxstable';
import type { DataInspection, StationDataOptions } from 'maxstable/io';

export interface Tasks {
  read: {
    input: { maxima: File; sites: File; options: StationDataOptions };
    output: { data: StationData; inspection: DataInspection; warnings: string[] };
  };
  run: {
    input: { data: StationData; isQuick: boolean };
    output: { report: Blob; result: Blob };
  };
}

export type Request = { [Name in keyof Tasks]: { task: Name; input: Tasks[Name]['input'] } }[keyof Tasks];

export interface Progress {
  stage: SelectionProgress['stage'] | 'reporting';
  fraction: number | null;
}

export type Reply<Output> = { progress: Progress } | { output: Output } | { error: string };
