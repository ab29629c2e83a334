import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { HuefaxError } from '../../../codec/errors.ts';
import { dialStringOf, displayFormOf, gatewayFormOf, parseFaxNumber, sameNumber } from '../../../main/fax/numbers.ts';

const dialled = (typed) => dialStringOf(parseFaxNumber(typed), { internationalPrefix: '+' });
const usage = (message) => expect.objectContaining({ code: 'usage', message: expect.stringMatching(message) });

describe('parseFaxNumber', () => {
  it.each([
    ['555-0100', '5550100'],
    [' (202) 555\u20110100\n', '2025550100'],
    ['202.555.0100.', '2025550100'],
    ['202/555\u20130100', '2025550100'],
    ['[202] 555\u22120100', '2025550100'],
    ['+1\u00a0202\u202f555\u20140100', '+12025550100'],
    ['(+44) 20 555 0100', '+44205550100'],
    ['+44 (0)20 555 0100', '+44205550100'],
    ['0044(0) 20 555 0100', '0044205550100'],
    ['+49 (0)30/555 0100', '+49305550100'],
    ['+39 (0)6 555 0100', '+39065550100'],
    ['(0)20 555 0100', '0205550100'],
    ['tel:+1-202-555-0100;ext=12', '+12025550100,,12'],
    ['tel:%2B1%20202%20555%200100', '+12025550100'],
    ['tel:555-0100;phone-context=example.com', '5550100'],
    ['fax:+1.202.555.0100;postd=p22', '+12025550100,,22'],
    ['Fax: 555 0100', '5550100'],
    ['Fax No. 555 0100', '5550100'],
    ['＋１（２０２）５５５ー０１００', '+12025550100'],
    ['٥٥٥ ٠١٠٠', '5550100'],
    ['۵۵۵-۰۱۰۰', '5550100'],
    ['५५५ ०१००', '5550100'],
    ['\u202a+1 202 555 0100\u202c\u200e', '+12025550100'],
    ['9,555 0100', '9,5550100'],
    ['9w555 0100pp12#', '9W5550100,,12#'],
    ['*70, 555 0100', '*70,5550100'],
    ['800 555 0100,,202 555 0101', '8005550100,,2025550101'],
    ['555 0100 x12', '5550100,,12'],
    ['555 0100, Ext. 12', '5550100,,12'],
    ['555 0100 (extension 12)', '5550100,,12'],
    ['204', '204'],
    ['1-800-555-TEST', '18005558378'],
  ])('reads %j', (typed, keys) => {
    expect(dialled(typed)).toBe(keys);
    expect(dialled(displayFormOf(parseFaxNumber(typed)))).toBe(keys);
  });

  it.each([
    ['', /empty/],
    ['none', /no digits/],
    ['5', /too short/],
    ['+1 555', /too short/],
    ['+020 555 0100', /country code/],
    ['555+0100', /plus sign/],
    ['(202 555 0100', /bracket/],
    ['555-O1OO', /"O" cannot be dialled/],
    ['1-800-555-0IOO', /"I" cannot be dialled/],
    ['555 0100 FAX', /"F" cannot be dialled/],
    ['555 0100 (w)', /not between digits/],
    ['555 0100²', /"²" cannot be dialled/],
    ['\u202e555 0100', /hidden character/],
    ['5550100;H0', /";" cannot be dialled/],
    ['5550100\rATH', /several lines/],
    ['555-0100, 555-0101', /two numbers/],
    ['555-0100 555-0101', /two numbers/],
    ['555 0100/01', /two numbers/],
    ['4.42E+11', /spreadsheet/],
    ['4,42E+11', /spreadsheet/],
    ['2025550100.0', /spreadsheet/],
    ['2,025,550,100', /spreadsheet/],
    ['-856', /spreadsheet/],
    ['+1 202 555 0100 555 0101', /more digits/],
    ['fax:+12025550100;tsub=12', /subaddress/],
  ])('refuses %j', (typed, message) => {
    expect(() => parseFaxNumber(typed)).toThrow(usage(message));
  });

  it('gives safe keys that its display form gives again, or refuses', () => {
    const pieces = [...'0123456789+()[]-./, ;pwx*#\r"٥', '(0)', '555', '0100', '+44', '+39', 'tel:', 'ext', '%0d'];
    const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 9 });
    fc.assert(
      fc.property(texts, (typed) => {
        let number;
        try {
          number = parseFaxNumber(typed);
        } catch (error) {
          expect(error).toBeInstanceOf(HuefaxError);
          return;
        }
        expect(dialStringOf(number, { internationalPrefix: '00' })).toMatch(/^[\d*#,W]+$/);
        expect(parseFaxNumber(number.display)).toEqual(number);
      }),
      { numRuns: 5000 },
    );
  });
});

describe('the forms of a number', () => {
  const abroad = parseFaxNumber('+1 202 555 0100');

  it('dials the prefixes first', () => {
    expect(dialStringOf(abroad, { prefix: '9 w', internationalPrefix: '00' })).toBe('9W0012025550100');
    expect(dialStringOf(parseFaxNumber('555 0100'), { prefix: '9,', internationalPrefix: '00' })).toBe('9,5550100');
  });

  it('never drops a plus sign, nor dials a command', () => {
    expect(() => dialStringOf(abroad)).toThrow(usage(/international prefix/));
    expect(() => dialStringOf(abroad, { internationalPrefix: '00;H' })).toThrow(usage(/cannot be an international/));
    expect(() => dialStringOf(parseFaxNumber('204'), { prefix: '9\rATZ' })).toThrow(usage(/cannot be a dialling/));
  });

  it('gives a gateway digits only', () => {
    expect(gatewayFormOf(abroad)).toBe('12025550100');
    expect(() => gatewayFormOf(parseFaxNumber('555 0100 x12'))).toThrow(usage(/gateway cannot dial/));
  });

  it.each([
    ['+44 (0)20 555 0100', 'tel:+44-20-555-0100', true],
    ['555 0100 x12', '5550100,12', true],
    ['555 0100 x12', '555 0100 x13', false],
    ['+1 202 555 0100', '1 202 555 0100', false],
  ])('compares %j with %j', (one, other, same) => {
    expect(sameNumber(parseFaxNumber(one), parseFaxNumber(other))).toBe(same);
  });
});
