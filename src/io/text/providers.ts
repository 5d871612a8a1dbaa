/** What a file states about its values. */
export interface Statement {
  scale?: number;
  unit?: string;
}

/** How a list of yearly peaks counts its years. */
export interface PeakYear {
  /** The month in which each year starts, from 1. */
  startMonth: number;
  /** Whether a year is named after the calendar year in which it starts or ends. */
  label: 'start' | 'end';
}

/** A column of flags, and the flags that make a value unfit. */
export interface FlagRule {
  /** The column's name as `keyOf` gives it; `%` stands for the column of values. */
  column: string;
  unfit: RegExp;
}

/** What a provider's files leave unsaid, or say in a way of their own. */
export interface Provider {
  name: string;
  /** Matches the first lines of its files, and of no others. */
  signature: RegExp;
  /** The columns of a file without a header. */
  names?: readonly string[];
  /** The last line before such a file's values. */
  valuesAfter?: RegExp;
  /** The line after its values. */
  valuesBefore?: RegExp;
  /** Where each column starts, if they have fixed widths. */
  starts?: readonly number[];
  /** Its decimal mark, where its numbers alone would not show it. */
  decimal?: 'point' | 'comma';
  /** The column of values, unless another is chosen. */
  column?: string;
  /** Captures the station's id from the lines above the values. */
  id?: RegExp;
  /** The scale and unit of each column or element. */
  statements?: readonly (readonly [RegExp, Statement])[];
  flags?: readonly FlagRule[];
  /** The file lists one peak a year. `startMonthIn` captures another month, and `rejected` the ranges of bad years. */
  peaks?: PeakYear & { startMonthIn?: RegExp; rejected?: RegExp };
  /** Columns of monthly means or totals, each with the column of the month's extreme. */
  extremes?: Readonly<Record<string, string>>;
}

export const GHCN_ELEMENTS: NonNullable<Provider['statements']> = [
  [/^(TMAX|TMIN|TAVG|TAXN|TOBS|ADPT|AWBT|MNPN|MXPN|MDTN|MDTX|S[NX]\d\d)$/i, { scale: 0.1, unit: 'degC' }],
  [/^(PRCP|EVAP|MDPR|MDEV|WESD|WESF|THIC)$/i, { scale: 0.1, unit: 'mm' }],
  [/^(SNOW|SNWD)$/i, { unit: 'mm' }],
  [/^(AWND|WSF[125GIM])$/i, { scale: 0.1, unit: 'm/s' }],
];

/** Any quality flag is a failed check; the measurement flag P is "missing, presumed zero". */
const GHCN_FLAGS = [
  { column: 'qflag', unfit: /^(?!NA$)\S/ },
  { column: 'mflag', unfit: /^P$/ },
];

const PROVIDERS: readonly Provider[] = [
  {
    name: 'GHCN-Daily, a row an element',
    signature: /^\W*(ID|STATION)\W+DATE\W+ELEMENT\W+DATA_VALUE\W+M.?FLAG/im,
    statements: GHCN_ELEMENTS,
    flags: GHCN_FLAGS,
  },
  {
    name: 'GHCN-Daily, by year or by station',
    signature: /^[A-Z]{2}[\w-]{9},\d{8},[A-Z\d]{4},-?\d+,\w?,\w?,\w?,\d*\n/,
    names: ['id', 'date', 'element', 'value', 'm_flag', 'q_flag', 's_flag', 'obs_time'],
    statements: GHCN_ELEMENTS,
    flags: GHCN_FLAGS,
  },
  {
    name: 'GHCN-Daily stations',
    signature: /^[A-Z]{2}[\w-]{9} [ \d-]{3}\.\d{4} [ \d-]{4}\.\d{4} [ \d-]{4}\.\d [A-Z ]{2} /,
    names: ['id', 'lat', 'lon', 'elevation', '_', 'name', '_'],
    starts: [0, 11, 20, 30, 37, 40, 71],
  },
  {
    name: 'NOAA Climate Data Online',
    signature: /\b(\w+_ATTRIBUTES|EMX[TP]|EMNT|EMSN)\b/,
    flags: [{ column: '%attributes', unfit: /^P,|^[^,]*,[A-Z],/ }],
    extremes: { tmax: 'emxt', tmin: 'emnt', prcp: 'emxp', snow: 'emsn' },
  },
  {
    name: 'Bureau of Meteorology',
    signature: /Period over which rainfall/i,
    // Rain gathered over several days is no daily total.
    flags: [{ column: 'periodoverwhichrainfallwasmeasureddays', unfit: /^0*([2-9]|[1-9]\d)/ }],
  },
  {
    name: 'ACORN-SAT',
    signature: /^(MAX|MIN) TEMP +\d{6} +\d{8} +\d{8}/,
    id: /TEMP +(\d{6})/,
    names: ['date', 'temperature'],
    valuesAfter: /TEMP/,
    statements: [[/./, { unit: 'degC' }]],
  },
  {
    name: 'ECA&D',
    signature: /\bDATE\W+(\w+)\W+Q_\1\b/,
    statements: [
      [/^T[XNG]$/, { scale: 0.1, unit: 'degC' }],
      [/^RR$/, { scale: 0.1, unit: 'mm' }],
      [/^F[XG]$/, { scale: 0.1, unit: 'm/s' }],
    ],
    flags: [{ column: 'q%', unfit: /^[19]$/ }],
  },
  {
    name: 'Météo-France',
    signature: /NUM_POSTE\W+NOM_USUEL/,
    statements: [
      [/^RR\d?$/, { unit: 'mm' }],
      [/^T[XNM]?$/, { unit: 'degC' }],
      [/^(FX[IY]|FFM?)$/, { unit: 'm/s' }],
    ],
    flags: [{ column: 'q%', unfit: /^2$/ }],
  },
  { name: 'GRDC', signature: /GRDC-No\./, id: /GRDC-No\.:\s*(\d+)/, decimal: 'point' },
  {
    name: 'USGS annual peaks',
    signature: /\bpeak_dt\b.*\bpeak_va\b/,
    column: 'peak_va',
    statements: [
      [/^peak_va$/, { unit: 'ft3/s' }],
      [/gage_ht$/, { unit: 'ft' }],
    ],
    peaks: { startMonth: 10, label: 'end' },
  },
  {
    name: 'NRFA annual maxima',
    signature: /^\[AM Values\]/im,
    names: ['date', 'flow', 'stage'],
    valuesAfter: /^\[AM Values\]/i,
    valuesBefore: /^\[END\]/i,
    column: 'flow',
    id: /\[STATION NUMBER\]\s*(\d+)/i,
    statements: [
      [/^flow$/, { unit: 'm3/s' }],
      [/^stage$/, { unit: 'm' }],
    ],
    peaks: {
      startMonth: 10,
      label: 'start',
      startMonthIn: /Water Year,\s*(\w+)/i,
      rejected: /\[AM Rejected\]([\d,\s]*)/i,
    },
  },
];

const SIGNATURE_LENGTH = 50_000;

export function findProvider(lines: readonly string[]): Provider | undefined {
  const top = `${lines
    .map((line) => line.slice(0, 1000))
    .join('\n')
    .trimStart()
    .slice(0, SIGNATURE_LENGTH)}\n`;
  return PROVIDERS.find(({ signature }) => signature.test(top));
}
