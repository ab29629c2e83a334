import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { HuefaxError } from '../../../../codec/errors.ts';
import { readAddressFile } from '../../../../main/fax/address-book/read.ts';
import { parseFaxNumber } from '../../../../main/fax/numbers.ts';
import { mutatedText } from '../../../support/mutate.ts';
import { seededRandom } from '../../../support/pictures.ts';
import { card, CARDS, GOOGLE_NEW, GOOGLE_OLD, OUTLOOK } from './samples.ts';

const read = (file, options) => readAddressFile(typeof file === 'string' ? Buffer.from(file) : file, options);

/** "name | firm | number" for each contact, and "place: reason" for the rest. */
const summary = (file, options) =>
  read(file, options).items.map((item) =>
    item.details ? Object.values(item.details).join(' | ') : `${item.place}: ${item.reason}`,
  );

const FROM_OUTLOOK = [
  'Front Desk | Café Œuvre | (202) 555-0100',
  'Example Freight, Ltd | +44 20 555 0101',
  'Example Freight, Ltd | 555-0102',
  'row 4: no-fax',
];
const FROM_CARDS = [
  'Zentrales Büro | 555-0100',
  'Front Desk | Café Œuvre, Ltd | 555-0101',
  'Stores | +1-202-555-0102 ext. 12',
  'card 4: no-fax',
];

describe.each([
  ['CSV', OUTLOOK, FROM_OUTLOOK],
  ['vCard', CARDS, FROM_CARDS],
])('a %s file', (_, text, expected) => {
  it.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-16be', false],
    ['utf-32le', true],
    ['windows-1252', false],
  ])('reads the same in %s (marked: %s)', (encoding, addBOM) => {
    const bytes = iconv.encode(text, encoding, { addBOM });
    expect(summary(bytes)).toEqual(expected);
    expect(read(bytes).notes).toHaveLength(encoding === 'windows-1252' ? 1 : 0);
  });

  it.each(['\n', '\r', '\r\r\n'])('reads the same with lines that end in %j', (end) => {
    expect(summary(text.replaceAll('\r\n', end))).toEqual(expected);
  });

  it('takes the encoding that it is told', () => {
    expect(summary(iconv.encode(text, 'macintosh'), { encoding: 'macintosh' })).toEqual(expected);
    expect(() => read(text, { encoding: 'runes' })).toThrow(/not an encoding/);
  });
});

describe('a table', () => {
  it.each([GOOGLE_OLD, GOOGLE_NEW])("gives only the faxes among Google's numbers (%#)", (text) => {
    const desk = 'Front Desk | Example Clinic';
    expect(summary(text)).toEqual([`${desk} | 555-0100`, `${desk} | 555-0101`, 'row 3: no-fax']);
  });

  it.each([
    'Name;Phone;Fax\nFront Desk;555-0150;555-0100',
    'Name\tPhone\tFax\nFront Desk\t\t555-0100',
    'sep=|\nName|Fax\nFront Desk|555-0100',
    'Fax list,\n"Printed 2026-01-05, by Stores",\n,\nName,Fax\n\nFront Desk,555-0100\n,\n',
    'Fax numbers, by name\nName;Fax\nFront Desk;555-0100',
    ' NAME , FaxNumber \n Front Desk , "555-0100"',
    'Vorname;Name;Telefon geschäftlich;Fax geschäftl.\nFront;Desk;555-0150;555-0100',
    'Prénom,Nom,Téléphone (bureau),Télécopie (bureau)\nFront,Desk,555-0150,555-0100',
    'Nombre;Apellidos;Fax del trabajo\nFront;Desk;555-0100',
    'Name,Last name,Fax\nFront Desk,Desk,555-0100',
    'Имя;Фамилия;Рабочий факс\nFront;Desk;555-0100',
    '氏名,会社電話,会社ＦＡＸ\nFront Desk,555-0150,５５５－０１００',
    'Department,Fax\nFront Desk,555-0100',
    'Name,Fax,Fax pages sent,Fax allowed\nFront Desk,555-0100,25,yes',
    'Name,Fax\nFront Desk,="555-0100"',
    'Name,Fax\nFront Desk,"=""555-0100"""',
    "Name,Fax\nFront Desk,'555-0100",
  ])('reads %j', (text) => {
    expect(read(text).notes).toEqual([]);
    expect(summary(text)).toEqual(['Front Desk | 555-0100']);
  });

  it.each([
    'Front Desk,555-0100\nFax room,555-0101',
    'Front Desk;555-0100;2026-01-05\nFax room;555-0101;2026-01-06',
    '555-0100\tFront Desk\n555-0101\tFax room',
    'Name,Number\nFront Desk,555-0100\nFax room,555-0101',
  ])('says that it took the only numbers in %j for faxes', (text) => {
    expect(summary(text)).toEqual(['Front Desk | 555-0100', 'Fax room | 555-0101']);
    expect(read(text).notes).toEqual([expect.stringMatching(/were taken for fax numbers/)]);
  });

  it.each([
    ['Name,Phone\nFront Desk,555-0100', 'phone'],
    ['Ainm,Guthan\nFront Desk,555-0100', 'Guthan'],
    ['Front Desk,555-0150,555-0100', '3'],
    ['Name,Type,Phone,Mobile\nFront Desk,Fax,555-0100,555-0150', 'Phone'],
  ])('takes nothing from %j until the column is named', (text, column) => {
    expect(() => read(text)).toThrow(/no column is marked as fax/);
    expect(summary(text, { column })).toEqual(['Front Desk | 555-0100']);
    expect(() => read(text, { column: '9' })).toThrow(/no column "9"/);
  });

  it.each(['Name,Type,Number\n', 'Name,Label,Phone\n', ''])('heeds a column of kinds under %j', (header) => {
    const found = summary(`${header}Front Desk,Fax,555-0100\nStores,Mobile,555-0150`);
    expect(found).toEqual(['Front Desk | 555-0100', expect.stringMatching(/no-fax/)]);
  });

  it('reports a title over a table that has no header', () => {
    expect(summary('Suppliers\n\nStores;555-0100')).toEqual(['row 1: no-fax', 'Stores | 555-0100']);
  });

  it.each(['Fax,Account\n555-0100,12', 'List\nFax,Account\n555-0100,12', '12,555-0100'])(
    'does not take the separator in %j for a pause',
    (text) => expect(summary(text)).toEqual(['555-0100 | 555-0100']),
  );

  it('keeps a pause in a file of one column', () => {
    expect(summary('Fax\n9,555-0100')).toEqual(['9,555-0100 | 9,555-0100']);
  });

  it.each(['4.42E+11', '"4,42E+11"', '2025550100.0', '"2,025,550,100"', '-856', '#NAME?', 'Jan-55', '05/01/2026'])(
    'reports %s, and reads on',
    (cell) => {
      const found = summary(`Name,Fax\nStores,${cell}\nFront Desk,555-0100`);
      expect(found).toEqual([expect.stringMatching(/^row 2: (bad-number|damaged)/), 'Front Desk | 555-0100']);
    },
  );

  it('takes a number from each line of a cell, unless the line breaks one', () => {
    const found = summary('Name,Fax\nStores,"555-0100\n555-0101"\nFront Desk,"(202)\n555-0102"');
    expect(found).toEqual(['Stores | 555-0100', 'Stores | 555-0101', 'row 3: bad-number']);
  });

  it('takes no sum for a number', () => {
    expect(summary('Name,Fax\nStores,5550100\nTotal,5550100')).toEqual(['Stores | 5550100', 'row 3: damaged']);
  });

  it.each([
    ['windows-1251', 'Склад'],
    ['shift_jis', '総務部受付'],
    ['gbk', '办公室'],
    ['cp949', '총무과'],
  ])('asks for the encoding of a file in %s', (encoding, name) => {
    const bytes = iconv.encode(`Name,Fax\n${name},555-0100`, encoding);
    expect(() => read(bytes)).toThrow(/name its encoding/);
    expect(summary(bytes, { encoding })).toEqual([`${name} | 555-0100`]);
  });

  it('keeps UTF-8 beside a stray byte or a zero', () => {
    const bytes = Buffer.concat([Buffer.from('Name,Fax\nBüro\0,555-0100\n'), Buffer.from('Café,555-0101', 'latin1')]);
    expect(summary(bytes)).toEqual(['Büro | 555-0100', 'Café | 555-0101']);
  });

  it('refuses more lines than any address book has', () => {
    expect(() => read('\n'.repeat(200_001))).toThrow(/limit of 200000 lines/);
  });

  it('warns of a zero that may have been dropped', () => {
    expect(read('Name,Fax\nStores,020 555 0100\nFront Desk,205550101').notes).toEqual([
      expect.stringMatching(/leading zero.*row 3/),
    ]);
  });

  it('does not take a telephone number that a stray comma has moved', () => {
    const found = summary('Name,Phone,Fax\nExample, Ltd,555-0150,\nStores,,555-0100');
    expect(found).toEqual(['row 2: damaged', 'Stores | 555-0100']);
    expect(summary('Name,Fax\nStores,555-0100,\nFront Desk,555-0101,')).toEqual([
      'Stores | 555-0100',
      'Front Desk | 555-0101',
    ]);
  });

  it.each([
    ['Name,Fax\nStores,555-0100\n"Front Desk,555-0101', /row 3 has a quotation mark/],
    ['Name,Fax area code,Fax\nStores,202,555-0100', /only part/],
    ['PK\x03\x04', /workbook/],
    ['Dear all,\nthe office is shut.', /no fax numbers/],
    ['', /no fax numbers/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('a vCard', () => {
  const FAX = 'TEL;TYPE=FAX:555-0100';
  const bytes = (text) => Buffer.from(text, 'latin1');

  it.each([
    [card('2.1', 'FN;CHARSET=windows-1251;QUOTED-PRINTABLE:=D1=EA=EB=E0=E4', 'TEL;FAX:555-0100'), 'Склад'],
    [card('2.1', 'FN;CHARSET=Shift_JIS:\x8e\xf3\x95\x74\x95\x5c', FAX), '受付表'],
    [card('2.1', 'FN:Front', ' Desk', FAX), 'Front Desk'],
    [card('2.1', 'FN:Stores', 'TEL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=46=61=78):555-0100'), 'Stores'],
    [card('2.1', 'FN:Stores', 'AGENT:', card('2.1', 'FN:Deputy', 'TEL;FAX:555-0150').trim(), FAX), 'Stores'],
    [card('2.1', 'FN:Stores', 'NOTE;QUOTED-PRINTABLE:Old=0D=0A=', 'TEL;FAX:555-0150', FAX), 'Stores'],
    [card('3.0', 'FN:B\xc3', ' \xbcro', 'tel;type=work;type=fax:555-', '\t0100'), 'Büro'],
    [card('3.0', 'N:;;;;', 'FN:', 'ORG:Example Freight;', FAX), 'Example Freight'],
    [card('4.0', 'FN;X-NOTE="a:b;c":Front\\nDesk', FAX), 'Front Desk'],
  ])('reads card %#', (text, name) => {
    expect(summary(bytes(text))).toEqual([`${name} | 555-0100`]);
  });

  it('reads files that were joined', () => {
    const [one, other] = [card('3.0', 'FN:Stores', FAX), card('3.0', 'FN:Front Desk', FAX)];
    expect(summary(`${one.trim()}\ufeff${other}`)).toEqual(['Stores | 555-0100', 'Front Desk | 555-0100']);
  });

  it('takes an unmarked number only when told to, and only for want of a fax', () => {
    expect(summary(CARDS, { anyNumber: true })).toEqual([...FROM_CARDS.slice(0, 3), 'Night Porter | 555-0152']);
  });

  it('trusts no card that is cut short', () => {
    const whole = card('3.0', 'FN:Stores', FAX);
    const cut = whole.slice(0, whole.indexOf('00\r'));
    expect(summary(`${cut}\r\n${whole}${cut}`)).toEqual(['card 1: damaged', 'Stores | 555-0100', 'card 3: damaged']);
  });
});

it.each([OUTLOOK, GOOGLE_OLD, CARDS])('gives sound contacts or a HuefaxError for mutations of sample %#', (text) => {
  const random = seededRandom(Number(process.env.HUEFAX_SEED ?? 8));
  let contacts = 0;
  for (let round = 0; round < 400; round++) {
    const bytes = mutatedText(iconv.encode(text, round % 8 ? 'utf-8' : 'utf-16le'), random);
    let items = [];
    try {
      ({ items } = read(bytes));
    } catch (error) {
      if (!(error instanceof HuefaxError)) throw error;
    }
    for (const { details } of items.filter((item) => item.details)) {
      expect(details.name).toMatch(/^\P{Cc}+$/u);
      expect(parseFaxNumber(details.number).display).toBe(details.number);
      contacts++;
    }
  }
  expect(contacts).toBeGreaterThan(200);
});
