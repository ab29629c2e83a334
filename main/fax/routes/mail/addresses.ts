import { domainToASCII } from 'node:url';
import { HuefaxError } from '../../../../codec/errors.ts';
import { gatewayFormOf, parseFaxNumber } from '../../numbers.ts';
import { oneLine } from '../../trace.ts';

export interface Mailbox {
  readonly name: string;
  readonly address: string;
}

/** RFC 5322 3.2.3: a dot-atom, which has no room for a second address. */
const LOCAL_PART = /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*$/;
const DOMAIN = /^[\p{L}\p{M}\p{N}-]+(?:\.[\p{L}\p{M}\p{N}-]+)*$/u;
const PLACE = '{number}';

function checkedAddress(text: string): string | undefined {
  const [local = '', domain = '', ...more] = text.trim().split('@');
  if (more.length > 0 || !LOCAL_PART.test(local) || !DOMAIN.test(domain)) return undefined;
  const ascii = domainToASCII(domain);
  return ascii === '' ? undefined : `${local}@${ascii}`;
}

/** Takes "office@example.com" or "Front office <office@example.com>". */
export function senderOf(from: string): Mailbox {
  const [, name = '', bare = from] = /^([^<>]*)<([^<>]*)>\s*$/.exec(from) ?? [];
  const address = checkedAddress(bare);
  if (address !== undefined) return { name: oneLine(name).replace(/^"(.*)"$/, '$1'), address };
  throw new HuefaxError('usage', `the sender "${oneLine(from)}" is not one e-mail address, such as office@example.com`);
}

function filled(template: string, digits: string): string {
  const address = template.includes(PLACE) ? checkedAddress(template.replaceAll(PLACE, digits)) : undefined;
  if (address !== undefined) return address;
  const example = `${PLACE}@fax.example.com`;
  throw new HuefaxError('usage', `"${oneLine(template)}" is not one address with ${PLACE} in it, such as ${example}`);
}

export function checkTemplate(template: string): void {
  filled(template, '0');
}

export function recipientOf(template: string, typed: string): string {
  const number = parseFaxNumber(typed);
  // As in RFC 3192's "FAX=+{number}@…". Its plus sign would turn an area code into a country code.
  if (/(?:^|=)\+\{number\}/.test(template.trim()) && !number.international) {
    const advice = 'begin it with a plus sign and its country code';
    throw new HuefaxError('usage', `this gateway cannot take "${number.display}": ${advice}`);
  }
  return filled(template, gatewayFormOf(number));
}
