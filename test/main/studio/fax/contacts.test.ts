import { expect, test } from 'vitest';
import { startOffice } from './support.ts';

test('contacts are added, changed and removed', async () => {
  const { call } = await startOffice();
  const { id } = await call('saveContact', { name: 'Orders', company: 'Example Supplies', number: '202-555-0101' });
  const { contacts } = await call('saveContact', { id, name: 'Stores', company: '', number: '202-555-0102' });
  expect(contacts).toEqual([{ id, name: 'Stores', company: '', number: '202-555-0102' }]);
  await expect(call('saveContact', { name: 'Nobody', company: '', number: 'none' })).rejects.toThrow('no digits');
  expect(await call('removeContact', { id })).toEqual([]);
});

test('an import tells what it left out, and how another try would find the numbers', async () => {
  const { call, upload } = await startOffice();
  const report = async (name: string, text: string, options = {}) =>
    (await call('importContacts', { file: await upload(name, text), ...options })).report;

  expect(await report('a.csv', 'Name,Fax\nOrders,202-555-0101\nStores,\n')).toEqual({
    lines: ['Added 1 contact, and left out 1.'],
    skipped: ['Row 3 (Stores): it has no fax number.'],
  });
  const table = 'Name,Phone,Mobile\nReception,202-555-0102,202-555-0103\n';
  expect((await report('b.csv', table)).wants).toBe('column');
  expect((await report('b.csv', table, { column: 'Phone' })).lines[0]).toBe('Added 1 contact.');
  const card = 'BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Workshop\r\nTEL:202-555-0104\r\nEND:VCARD\r\n';
  expect((await report('c.vcf', card)).wants).toBe('anyNumber');
  await report('c.vcf', card, { anyNumber: true });
  await expect(report('d.xlsx', 'PK\x03\x04')).rejects.toThrow(/^d\.xlsx: this is a workbook/);
  expect((await call('contacts')).map(({ name }) => name)).toEqual(['Orders', 'Reception', 'Workshop']);
});
