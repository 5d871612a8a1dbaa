import type { Grid, Row } from './rows';

/** A grid whose header has been found. Its rows are those of values, each as wide as the header. */
export interface HeadedGrid extends Grid {
  header: Row;
  /** False if the names came from an option, or were made up; `header.line` is then the line before the values. */
  hasHeader: boolean;
  /** The lines above the header: a title, or a legend. */
  preamble: string[];
  /** Each column's unit, if a row under the header gives them. */
  units?: string[];
  /** The first rows of values, before any is filtered out. */
  sample: Row[];
}
