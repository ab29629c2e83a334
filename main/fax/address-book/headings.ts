import { saysFax, wordsOf } from './entries.ts';

/** `number` does not say what kind of number; `kind` may say it, row by row. */
export type Role = 'fax' | 'voice' | 'number' | 'kind' | 'name' | 'given' | 'middle' | 'family' | 'company';

/** Separated by commas. */
const HEADINGS: Readonly<Record<Exclude<Role, 'fax' | 'voice'>, string>> = {
  name: `name, full name, display name, contact, contact name, recipient, recipient name, anzeigename, kontakt,
    ansprechpartner, empfänger, nom, nom complet, destinataire, nombre, nombre completo, contacto, nome, nome completo,
    contatto, naam, namn, navn, nimi, nazwa, název, név, фио, название, 氏名, 名前, 宛先, 姓名, 名称, 이름, الاسم, שם`,
  given: `first name, firstname, given name, forename, vorname, prénom, voornaam, förnamn, fornavn, etunimi, imię,
    jméno, primeiro nome, nome próprio, имя, 名`,
  middle: 'middle name, additional name, weitere vornamen, deuxième prénom, segundo nombre, secondo nome, отчество',
  family: `last name, lastname, family name, surname, nachname, familienname, nom de famille, apellido, apellidos,
    cognome, sobrenome, apelido, achternaam, efternamn, etternavn, efternavn, sukunimi, nazwisko, příjmení, фамилия, 姓, 성`,
  company: `company, company name, organisation, organization, organisation name, organization name,
    organization 1 name, business name, firm, firma, firmenname, unternehmen, société, entreprise, empresa, compañía,
    organización, società, azienda, bedrijf, företag, yritys, společnost, организация, компания, 会社, 会社名, 勤務先,
    公司, 单位, 회사`,
  number: 'number, nummer, numéro, numer, číslo, номер, 番号, 号码, 번호',
  kind: 'type, label, kind, phone type, number type, typ, art, tipo, тип',
};

const ROLES = new Map(
  Object.entries(HEADINGS).flatMap(([role, list]) => list.split(',').map((name) => [wordsOf(name), role as Role])),
);

const VOICE = /phone|\btel|voice|mobil|cell|handy|portable|movil|puhelin|телефон|電話|电话|携帯|手机|전화/;
/** About faxes, but not their numbers. */
const ASIDE = /\b(?:ext|extension|count|date|pages|sent|received|status|opt|notes?|e ?mail|id|type|label)\b/;
const PART = /\b(?:code|prefix|indicatif)\b|vorwahl/;

/** Google's "Phone 1 - Value", with its "Phone 1 - Type" or, since 2024, "Phone 1 - Label". */
const GOOGLE = /^phone (\d+) (value|type|label)$/;

export function roleOf(heading: string): Role | undefined {
  const words = wordsOf(heading);
  const google = GOOGLE.exec(words)?.[2];
  if (google !== undefined) return google === 'value' ? 'voice' : 'kind';
  if (saysFax(heading)) return ASIDE.test(words) || PART.test(words) ? undefined : 'fax';
  return ROLES.get(words) ?? (VOICE.test(words) ? 'voice' : undefined);
}

/** Which of Google's pairs of columns it belongs to, if any. */
export const pairOf = (heading: string): string | undefined => GOOGLE.exec(wordsOf(heading))?.[1];

/** As "Fax area code": the column beside it holds only the rest of the number. */
export const isPartOfFax = (heading: string): boolean => saysFax(heading) && PART.test(wordsOf(heading));

export const saysVoice = (label: string): boolean => VOICE.test(wordsOf(label));
