const lines = (...list: string[]) => `${list.join('\r\n')}\r\n`;

export const card = (version: string, ...properties: string[]) =>
  lines('BEGIN:VCARD', `VERSION:${version}`, ...properties, 'END:VCARD');

export const OUTLOOK = lines(
  '"First Name","Middle Name","Last Name","Company","Business Fax","Business Phone","Home Fax","Notes"',
  '"Front","","Desk","Café Œuvre","(202) 555-0100","(202) 555-0150","","Open late,\r\nbut ""not"" on Sundays"',
  '"","","","Example Freight, Ltd","+44 (0)20 555 0101","","555-0102",""',
  '"Night","","Porter","","","555-0151","",""',
);

export const GOOGLE_OLD = lines(
  'Name,Given Name,Family Name,Phone 1 - Type,Phone 1 - Value,Phone 2 - Type,Phone 2 - Value,Organization 1 - Name',
  'Front Desk,Front,Desk,Mobile,555-0150,Work Fax,555-0100 ::: 555-0101,Example Clinic',
  'Night Porter,Night,Porter,Halifax office,555-0151,,,',
);

export const GOOGLE_NEW = lines(
  'First Name,Middle Name,Last Name,Organization Name,Labels,Phone 1 - Label,Phone 1 - Value',
  'Front,,Desk,Example Clinic,* myContacts,Work Fax,555-0100 ::: 555-0101',
  'Night,,Porter,,* myContacts,Mobile,555-0151',
);

export const CARDS =
  card(
    '2.1',
    'N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:B=C3=BCro;Zentra=',
    'les;;;',
    'TEL;WORK;VOICE:555-0150',
    'TEL;WORK;FAX:555-0100',
    'PHOTO;ENCODING=BASE64;JPEG:',
    ' AAAA==',
    '',
  ) +
  card(
    '3.0',
    'FN:Front',
    '  Desk',
    'ORG:Café Œuvre\\, Ltd;Bookings',
    'item1.TEL;type=pref:555-0101',
    'item1.X-ABLabel:_$!<WorkFAX>!$_',
    'item2.TEL:555-0151',
    'item2.X-ABLabel:Halifax',
  ) +
  card('4.0', 'FN:Stores', 'TEL;VALUE=uri;TYPE="work,fax":tel:+1-202-555-0102;ext=12') +
  card('4.0', 'FN:Night Porter', 'TEL;TYPE=cell:555-0152');
