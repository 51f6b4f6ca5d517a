// Well logs in the Log ASCII Standard, versions 1.2 and 2.0, wrapped or not.
import { InputError } from '../../contract/errors.ts';
import type { ByteSource } from '../bytes.ts';
import { parseNumber, type DecimalMark } from './cells.ts';
import { decodeText, readText } from './decode.ts';
import { readNumericTable, type NumericTable } from './numeric-table.ts';

export function looksLikeLas(source: ByteSource): boolean {
  return /^\s*~V/im.test(decodeText(source.read(0, 4096)));
}

/** The names are each curve's mnemonic, with its unit in brackets. */
function readLas(source: ByteSource): NumericTable {
  const [names, values] = [new Array<string>(), new Array<number>()];
  let [section, missing, isWrapped] = ['', -999.25, false];
  const fail = (cause: string): never => {
    throw new InputError(`${source.name} ${cause}.`, 'Export the log again, as LAS 2.0.');
  };
  readText(source)
    .split('\n')
    .forEach((whole, index) => {
      const text = whole.trim();
      if (text === '' || text.startsWith('#')) return;
      if (text.startsWith('~')) section = text.charAt(1).toUpperCase();
      else if (section === 'A') {
        const cells = text.split(/\s+/);
        if (!isWrapped && cells.length !== names.length)
          fail(`has ${cells.length} values on line ${index + 1}, for ${names.length} curves`);
        // A curve of dates or names has no numbers.
        for (const cell of cells) values.push(parseNumber(cell, cell.includes(',') ? ',' : '.') ?? NaN);
      } else {
        const [, mnemonic = '', unit = '', value = ''] = /^([^.]*)\.([^\s:]*)([^:]*)/.exec(text) ?? [];
        if (section === 'C') names.push(mnemonic.trim() + (unit && ` (${unit})`));
        if (section === 'W' && /^NULL\s*$/i.test(mnemonic)) missing = Number((unit + value).replace(',', '.'));
        if (section === 'V' && /^WRAP\s*$/i.test(mnemonic)) isWrapped = /yes/i.test(unit + value);
        if (section === 'V' && /^VERS\s*$/i.test(mnemonic) && parseFloat(value) >= 3) fail('is of LAS 3.0');
      }
    });
  if (names.length === 0 || values.length === 0) fail('has no curves, or no ~A section of values');
  if (values.length % names.length !== 0) fail('ends within a depth step');
  return {
    names,
    rows: values.length / names.length,
    columns: names.length,
    values: Float64Array.from(values, (own) => (own === missing ? NaN : own)),
  };
}

/** Of a log or of plain text. */
export function readColumns(source: ByteSource, decimalMark?: DecimalMark): NumericTable {
  return looksLikeLas(source) ? readLas(source) : readNumericTable(source, decimalMark);
}
