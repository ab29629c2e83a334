import type { RouteSettings, RouteView } from '../../../main/ipc/contract.ts';
import { KINDS } from '../words.ts';

type Of<Kind> = Extract<RouteSettings, { kind: Kind }>;
export type OwnKind = Exclude<RouteSettings['kind'], 'test'>;

/** A route of any kind while it is being typed. */
export interface RouteForm {
  kind: OwnKind;
  name: string;
  path: string;
  prefix: string;
  internationalPrefix: string;
  pulse: boolean;
  blind: boolean;
  ecm: boolean;
  highestBitRate: NonNullable<Of<'modem'>['highestBitRate']>;
  answer: boolean;
  host: string;
  port: string;
  security: Of<'mail'>['security'];
  user: string;
  from: string;
  template: string;
  attachment: Of<'mail'>['attachment'];
  /** Only what has been typed here: a stored one never comes back from main. */
  password: string;
  forgetPassword: boolean;
}

export const PORTS = { starttls: '587', tls: '465', hylafax: '4559' } as const;
const FASTEST = 14400;

export function blankForm(kind: OwnKind, taken: readonly RouteView[] = []): RouteForm {
  const isTaken = (name: string): boolean => taken.some((route) => route.name.toLowerCase() === name.toLowerCase());
  let name = KINDS[kind];
  for (let count = 2; isTaken(name); count++) name = `${KINDS[kind]} ${count}`;
  return {
    ...{ kind, name, path: '', prefix: '', internationalPrefix: '' },
    ...{ pulse: false, blind: false, ecm: true, highestBitRate: FASTEST, answer: false },
    ...{ host: '', port: kind === 'hylafax' ? PORTS.hylafax : PORTS.starttls, security: 'starttls', user: '' },
    ...{ from: '', template: '', attachment: 'tiff', password: '', forgetPassword: false },
  };
}

export function formOf(name: string, settings: Of<OwnKind>): RouteForm {
  const given = Object.entries<unknown>(settings).filter(([, value]) => value !== undefined);
  const blank = blankForm(settings.kind);
  return {
    ...blank,
    ...Object.fromEntries(given),
    name,
    port: 'port' in settings ? String(settings.port) : blank.port,
  };
}

function filled(text: string, what: string): string {
  if (text.trim() === '') throw new Error(`give ${what}`);
  return text.trim();
}

function serverOf({ host, port }: RouteForm): { host: string; port: number } {
  const name = filled(host, 'the server’s name');
  if (/[\s/@]|^[^:]+:\d+$/.test(name)) throw new Error('give the server’s name alone, such as mail.example.com');
  if (!/^\s*\d+\s*$/.test(port) || Number(port) < 1 || Number(port) > 65535) {
    throw new Error('the port is a number from 1 to 65535');
  }
  return { host: name.replace(/^\[|\]$/g, ''), port: Number(port) };
}

/** A service's domain alone is enough. */
const templateOf = (typed: string): string => (/^@?[^@{]+$/.test(typed) ? `{number}@${typed.replace('@', '')}` : typed);

/** Throws a clause on the first field that is missing or wrong. */
export function settingsOf(form: RouteForm): RouteSettings {
  const { kind, pulse, blind, ecm, highestBitRate, answer, security, attachment } = form;
  const [prefix, internationalPrefix, user] = [form.prefix, form.internationalPrefix, form.user].map(
    (text) => text.trim() || undefined,
  );
  if (kind === 'modem') {
    const path = filled(form.path, 'the modem’s port');
    return { kind, path, prefix, internationalPrefix, pulse, blind, ecm, highestBitRate, answer };
  }
  if (kind === 'hylafax') return { kind, ...serverOf(form), user: filled(form.user, 'your user name'), prefix };
  const template = templateOf(filled(form.template, 'the fax service’s address'));
  const from = filled(form.from, 'your e-mail address');
  return { kind, ...serverOf(form), security, user, from, template, attachment };
}

/** Nothing keeps the stored one, and an empty one forgets it. */
export const passwordOf = ({ password, forgetPassword }: RouteForm): string | undefined =>
  password !== '' || forgetPassword ? password : undefined;
