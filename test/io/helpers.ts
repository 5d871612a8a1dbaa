import { strToU8, zipSync } from 'fflate';

const NAMESPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function cellXml(cell, address) {
  if (cell === null) return '';
  if (cell instanceof Date)
    return `<c r="${address}" s="1"><v>${cell.getTime() / 86_400_000 + 25_569}</v></c>`;
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (cell.startsWith('#')) return `<c r="${address}" t="e"><v>${cell}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
}

function rowsXml(rows) {
  const rowXml = (row, line) =>
    row.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + line)).join('');
  return rows.map((row, index) => `<row r="${index + 1}">${rowXml(row, index + 1)}</row>`).join('');
}

/** An .xlsx file from sheets by name, each as rows or as the XML of its rows. */
export function workbook(sheets, { properties = '', hasChart = false } = {}) {
  const names = Object.keys(sheets);
  const entries = names.map(
    (name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="rId${index}"/>`,
  );
  const links = names.map(
    (_, index) =>
      `<Relationship Id="rId${index}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${index + 1}.xml"/>`,
  );
  if (hasChart) {
    entries.unshift('<sheet name="Chart" sheetId="99" r:id="chart"/>');
    links.push(`<Relationship Id="chart" Type="${RELATIONS}/chartsheet" Target="chartsheets/sheet1.xml"/>`);
  }
  const parts = {
    'xl/workbook.xml': `<workbook ${NAMESPACE} xmlns:r="${RELATIONS}"><workbookPr ${properties}/><sheets>${entries.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}<Relationship Id="s" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${NAMESPACE}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  };
  names.forEach((name, index) => {
    const data = typeof sheets[name] === 'string' ? sheets[name] : rowsXml(sheets[name]);
    parts[`xl/worksheets/sheet${index + 1}.xml`] =
      `<worksheet ${NAMESPACE}><sheetData>${data}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

/** Every day from one date to another, both included, in ISO form. */
export function days(from, to) {
  const count = (Date.parse(to) - Date.parse(from)) / 86_400_000 + 1;
  return Array.from({ length: count }, (_, day) =>
    new Date(Date.parse(from) + day * 86_400_000).toISOString().slice(0, 10),
  );
}
