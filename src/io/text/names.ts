/** What the names of columns mean. Each pattern is for a name as `keyOf` gives it. */

/** A column's name without case, accents or punctuation. */
export function keyOf(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** A column's name without any remark in brackets. */
export function bareName(name: string): string {
  return name.replace(/(?<=\S)\s?[([（].*$/, '');
}

export function isNamed(name: string, pattern: RegExp): boolean {
  return pattern.test(keyOf(bareName(name)));
}

/** The column that R or pandas adds for row names. */
export function isIndexName(name: string): boolean {
  return /^(|X|index|Unnamed: ?\d+|\.\.\.\d+|X\.\d+)$/i.test(name);
}

export const DATE =
  /^(dates?|datum|messdatum|fecha|tanggal|dato|yyyymm(dd(hh(mm)?)?)?|aaaamm(jj(hh(mn)?)?)?|(local|obs|observation|utc|lst)date|date(time|utc)|peakdt)$/;
export const YEAR =
  /^(years?|yr|yy|yyyy|jahr|jaar|annee|anno|ano|rok|(water|season|hydro|hydrological|local)year|wy)$/;
export const MONTH = /^((local)?month|mon|mo|mnth|monat|maand|mois|mes|mese)$/;
export const DAY = /^((local)?day|dy|dd|tag|dag|jour|dia|giorno|dayofmonth)$/;
export const DAY_OF_YEAR = /^(doy|yday|jday|dayofyear|julianday|julian|ddd)$/;
export const TIME_OF_DAY =
  /^(hour|hours|hr|hh|hhmm|hhmmss|time|hora|heure|stunde|uhrzeit|tid|minute|peaktm)(utc|gmt|lst|local)?$/;

/** Names for the station's id, the surest first. Beside "id", a column "station" holds names. */
export const STATION_IDS = [
  /^(id|(station|stations|site|stn|sta|gauge|gage)id)$/,
  /^((station|stations|site|stn|sta|gauge|gage)(no|nr|num|number|code)|bureauofmeteorologystationnumber)$/,
  /^(station|stations|site|stn|gauge|gage)$/,
  /^(numposte|(estacao|estacion)(codigo)?|codigoestacao|indicativo|climate(id|identifier)|(wmo|grdc|location|point|cell)(id|no|number)|idstation|codestation|stationabbr|stazione|poste)$/,
];
export const STATION = new RegExp(STATION_IDS.map(({ source }) => source).join('|'));
export const STATION_NAME = /^((station|stations|site|sta|stn)?name|stationnm|nomusuel|nombre|nome?|naam)$/;
export const EASTING = /^(x|easting|east|xcoord)(km|m|mi|ft)?$/;
export const NORTHING = /^(y|northing|north|ycoord)(km|m|mi|ft)?$/;
export const ELEVATION = /^(elevation|elev|altitude|altitud|alt|alti|hght|stationshoehe)m?$/;
export const REMARKS = /^(remarks?|notes?|comments?)$/;

/** In a table with a row for each element: the columns of its name, its value and its unit. */
export const ELEMENT = /^(element|elem|variable|var|parameter|param|datatype|quantity)(name|code|id)?$/;
export const VALUE = /^(data|obs)?(value|val|wert|valor|valeur)$/;
export const UNIT_COLUMN = /^(units?|uom)$/;
/** Columns that describe a value but are not one. */
export const ANNOTATION =
  /^(productcode|quality(code|flag)?|qc|qa|qf|[mqs]?flags?|symbol|daysofaccumulation.*|periodoverwhich.*|.+(attributes|flag)|qn\d*|qualitaetsniveau|eor|souid|obstime|agencycd|tzcd|nivelconsistencia)$/;
