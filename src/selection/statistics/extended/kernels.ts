import { binary } from '../../../kernels/features.generated';
import { createWorkspace, type Workspace } from '../../../kernels/workspace';

/** The exports of kernels/features. Arrays are byte offsets, and `row` is in bytes. */
export interface FeatureKernels {
  sumDifferences(
    out: number,
    stride: number,
    scores: number,
    row: number,
    weights: number,
    pairs: number,
    count: number,
  ): void;
  multiplyRows(out: number, table: number, count: number, vector: number, length: number): void;
  addContrasts(out: number, scores: number, row: number, weights: number, pairs: number, count: number): void;
  sumLevelMoments(
    out: number,
    scores: number,
    row: number,
    pairs: number,
    count: number,
    width: number,
  ): void;
  sumShapeMoments(out: number, scores: number, row: number, pairs: number, count: number): void;
}

/** A fresh workspace, so its arrays start as zeros and stay put. */
export function featureWorkspace(): Workspace<FeatureKernels> {
  return createWorkspace(binary);
}
