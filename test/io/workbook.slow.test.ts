import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { readWorkbook } from '../../src/io/index';

it('refuses a workbook that unpacks to far more than it declares', async () => {
  const file = zipSync({ 'xl/workbook.xml': new Uint8Array(250_000_000) }, { level: 1 });
  new DataView(file.buffer).setUint32(22, 1000, true);
  await expect(readWorkbook(file)).rejects.toThrow(/once unpacked/);
}, 120_000);
