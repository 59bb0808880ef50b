import { zip } from './zip.ts';

/** A row as Excel writes it: text in the shared table, numbers in place, and empty cells left out. */
function rowXml(cells, number, strings) {
  const xml = cells.map((cell, i) => {
    const at = `r="${String.fromCharCode(65 + i)}${number}"`;
    if (cell === '') return '';
    return typeof cell === 'number'
      ? `<c ${at}><v>${cell}</v></c>`
      : `<c ${at} t="s"><v>${strings.push(cell) - 1}</v></c>`;
  });
  return cells.length > 0 ? `<row r="${number}">${xml.join('')}</row>` : '';
}

/** The parts of an .xlsx file, by path. `sheets` holds rows by the sheet's name. Text is put in as XML. */
export function workbookParts(sheets: Record<string, (string | number)[][]>): Record<string, string> {
  const [names, strings] = [Object.keys(sheets), []];
  const each = (write) => names.map(write).join('');
  const parts = names.map((name, i) => [
    `xl/worksheets/sheet${i}.xml`,
    `<worksheet><sheetData>${sheets[name].map((row, at) => rowXml(row, at + 1, strings)).join('')}</sheetData></worksheet>`,
  ]);
  return {
    'xl/workbook.xml': `<workbook><sheets>${each((name, i) => `<sheet name="${name}" r:id="rId${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="rId${i}" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    ...Object.fromEntries(parts),
  };
}

export function zipParts(parts: Record<string, string | Uint8Array>): Promise<Buffer> {
  return zip(Object.fromEntries(Object.entries(parts).map(([path, contents]) => [path, Buffer.from(contents)])));
}

/** Of a points file with no quoted cell. */
export function workbookOf(csv: string): Promise<Buffer> {
  const rows = csv.trim().split('\n');
  const typed = (cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell));
  return zipParts(workbookParts({ Points: rows.map((row) => row.split(',').map(typed)) }));
}
