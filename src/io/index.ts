/**
 * Station files in, tables out. Every reader takes text or bytes, so it works in a browser too.
 *
 * @module io
 */
export { type CsvCell, formatCsv, formatCsvRow, formatMaxima, type WritableMaxima } from './tables/csv';
export type { DataFile, FileContent, FileOptions, NamedFile, Sheet } from './text/file';
export { type MaximaOptions, type MaximaTable, readMaxima } from './tables/maxima';
export type { TableLayout } from './tables/maxima-layout';
export { readSites, type SitesOptions, type SitesTable } from './tables/sites';
export {
  readStationData,
  type StationDataOptions,
  type StationDataResult,
  type StationFiles,
} from './tables/station-data';
export { readWorkbook, type WorkbookOptions } from './text/workbook';
export { blockMaxima } from './blocks/block-maxima';
export type { BlockMaxima, IncompleteBlock } from './blocks/block-table';
export type { BlockOptions } from './blocks/rules';
export type { CalendarName } from './text/calendar';
export type { PeakYear } from './text/providers';
export type { DateOrder } from './text/dates';
export { type DataInspection, inspectData, type StationRecord } from './inspect/inspect';
export { readSeries, type SeriesFile } from './series/series';
export type { Frequency, SeriesOptions, StationSeries } from './series/station-series';
export { type NetcdfMaxima, netcdfMaxima } from './netcdf/netcdf-maxima';
export type { NetcdfOptions } from './netcdf/options';
export type { ByteSource, NetcdfFile } from './netcdf/source';
export { readCovariate } from './tables/covariate';
