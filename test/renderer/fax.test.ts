import { expect, test } from 'vitest';
import { searchContacts } from '../../main/fax/address-book/search.ts';
import { routeSchema } from '../../main/fax/routes/settings.ts';
import { blankForm, formOf, passwordOf, settingsOf } from '../../renderer/fax/routes/route-form.ts';

const MAIL = {
  ...blankForm('mail'),
  host: ' smtp.example.com ',
  from: 'office@example.com',
  template: 'fax.example.com',
};

test('contacts are found by digits however grouped, and by words without their accents', () => {
  const contacts = [
    { name: 'Réception', company: 'Example Clinic', number: '(202) 555-0102' },
    { name: 'Orders', company: '', number: '202-555-0101' },
  ];
  const found = (typed: string) => searchContacts(contacts, typed).map(({ name }) => name);
  expect([found('5550101'), found('clinic recep'), found('')]).toEqual([
    ['Orders'],
    ['Réception'],
    ['Réception', 'Orders'],
  ]);
});

test('each form gives settings that main takes, and comes back from them', () => {
  const modem = { ...blankForm('modem'), path: 'COM3', prefix: '9,', ecm: false, highestBitRate: 9600 };
  for (const form of [MAIL, modem, { ...blankForm('hylafax'), host: '::1', user: 'office' }]) {
    const settings = routeSchema.parse(settingsOf(form));
    expect(settingsOf(formOf('Route', settings))).toEqual(settings);
  }
  expect(settingsOf(MAIL)).toMatchObject({ host: 'smtp.example.com', port: 587, template: '{number}@fax.example.com' });
});

test('a form names the field that is wrong', () => {
  expect(() => settingsOf({ ...MAIL, port: '70000' })).toThrow('the port');
  expect(() => settingsOf({ ...MAIL, host: 'smtp.example.com:587' })).toThrow('name alone');
  expect(() => settingsOf(blankForm('modem'))).toThrow('port');
});

test('an empty password field keeps the stored password, unless it was forgotten', () => {
  expect([MAIL, { ...MAIL, forgetPassword: true }].map(passwordOf)).toEqual([undefined, '']);
});
