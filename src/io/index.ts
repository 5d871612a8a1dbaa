/**
 * Station files in, tables out. Every reader takes text or bytes, so it works in a browser too.
 *
 * @module io
 */
export { type CsvCell, formatCsv, formatCsvRow, formatMaxima, type WritableMaxima } from './csv';
export type { DataFile, FileContent, FileOptions, NamedFile, Sheet } from './file';
export { type MaximaOptions, type MaximaTable, readMaxima } from './maxima';
export type { TableLayout } from './maxima-layout';
export { readSites, type SitesOptions, type SitesTable } from './sites';
export {
  readStationData,
  type StationDataOptions,
  type StationDataResult,
  type StationFiles,
} from './station-data';
export { readWorkbook, type WorkbookOptions } from './workbook';
export { type BlockMaxima, blockMaxima, type BlockOptions, type IncompleteBlock } from './blocks';
export type { DateOrder } from './dates';
export { type DataInspection, inspectData, type StationRecord } from './inspect';
export { readSeries, type SeriesFile } from './series';
export type { SeriesOptions, StationSeries } from './station-series';
