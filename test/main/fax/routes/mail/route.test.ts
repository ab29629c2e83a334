import { readFileSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { HuefaxError } from '../../../../../codec/errors.ts';
import { mailRoute } from '../../../../../main/fax/routes/mail/route.ts';
import { NETWORK } from '../../../../../main/fax/routes/server-link.ts';
import { needs } from '../../../../support/outside.ts';
import { fingerprint } from '../../../../support/pictures.ts';
import { makeCertificate, smtpRefusal, startSmtp } from '../../../../support/smtp.ts';
import {
  barredPage,
  consignmentOf,
  listen,
  loopbackNetwork,
  pagesByLibtiff,
  watchedAttempt,
} from '../server-support.ts';

const PASSWORD = 'open sésame';
const REMOTE = { isLoopback: () => false };

async function send(settings, { password, network, changes, file, attempt = watchedAttempt() } = {}) {
  const route = mailRoute(settings, password, loopbackNetwork(network));
  return route.send(await consignmentOf(changes, file), attempt);
}

const failure = (passing, message) => ({
  state: 'failed',
  confirmed: 0,
  passing,
  message: expect.stringMatching(message),
});

/** RFC 2047. */
const decoded = (field) =>
  field.replace(/(?:=\?UTF-8\?[BQ]\?[^?]*\?=(?: (?==\?))?)+/g, (words) => {
    const bytes = [...words.matchAll(/\?([BQ])\?([^?]*)\?=/g)].map(([, way, text]) =>
      way === 'B'
        ? Buffer.from(text, 'base64')
        : Buffer.from(decodeURIComponent(text.replaceAll('_', ' ').replaceAll('=', '%'))),
    );
    return String(Buffer.concat(bytes));
  });

describe('the message', () => {
  it('is one TIFF that libtiff reads, for the gateway alone', async (context) => {
    needs(context, 'tiffcp', 'tifftopnm');
    const { settings, mails } = await startSmtp();
    const pages = [barredPage(1), barredPage(2)];
    const outcome = await send(settings, { changes: { number: '+1 (202) 555-0100' }, file: { pages } });
    expect(outcome).toEqual({ state: 'handed-over', confirmed: 0, message: expect.stringContaining('250') });
    const [{ from, to, headers, parts }] = mails;
    expect([from, to]).toEqual(['office@example.com', ['12025550100@fax.example.com']]);
    expect(headers).toMatchObject({ 'Message-ID': '<job-1@example.com>', Subject: 'Fax', 'MIME-Version': '1.0' });
    expect(parts.map((part) => part.headers['Content-Type'])).toEqual(['image/tiff; application=faxbw; name=fax.tif']);
    expect(pagesByLibtiff(parts[0].data)).toEqual(pages.map(fingerprint));
  });

  it.each([
    ['pdf', 'mmr', 'application/pdf; name=fax.pdf'],
    ['tiff', 'jbig', 'image/tiff; name=fax.tif'],
    ['tiff', 'mh', 'image/tiff; application=faxbw; name=fax.tif'],
  ])('labels a %s in %s truly', async (type, coding, label) => {
    const { settings, mails } = await startSmtp();
    const consignment = await consignmentOf({}, { type, coding });
    await mailRoute(settings, undefined).send(consignment, watchedAttempt());
    expect(mails[0].parts[0].headers['Content-Type']).toBe(label);
    expect(mails[0].parts[0].data).toEqual(readFileSync(consignment.file.path));
  });

  it.each([
    'Straße 請求書 فاتورة 📠',
    'Order\r\nBcc: copy@example.com\r\n\r\n.\r\nRCPT TO:<copy@example.com>',
    '"Accounts" <copy@example.com>, Sales\\',
    '=?UTF-8?B?DQpCY2M6IGNvcHlAZXhhbXBsZS5jb20=?=',
  ])('keeps %j as text', async (text) => {
    const { settings, mails } = await startSmtp();
    await send(settings, { changes: { toName: text, fromName: text, subject: text } });
    const [{ to, headers, raw }] = mails;
    const line = text.replace(/[\r\n]+/g, ' ');
    const nameIn = (field) => {
      const name = field.slice(0, field.lastIndexOf(' <'));
      return name.startsWith('"') ? JSON.parse(name) : decoded(name);
    };
    expect(to).toEqual(['5550100@fax.example.com']);
    expect(Object.keys(headers).sort().join()).toBe('Content-Type,Date,From,MIME-Version,Message-ID,Subject,To');
    expect([decoded(headers.Subject), nameIn(headers.To), nameIn(headers.From)]).toEqual([line, line, line]);
    expect(headers.To).toMatch(/ <5550100@fax\.example\.com>$/);
    expect(raw).toMatch(/^[ -~\r\n]+$/);
  });

  it('takes a named sender, and a template in the form of RFC 3192', async () => {
    const { settings, mails } = await startSmtp();
    const named = { ...settings, from: 'Front office <office@example.com>', template: 'FAX=+{number}@example.com' };
    await send(named, { changes: { number: '+1 202 555 0100' } });
    expect(mails[0]).toMatchObject({ to: ['FAX=+12025550100@example.com'], headers: { From: named.from } });
    expect(() => mailRoute(named, undefined).checkNumber('202 555 0100')).toThrow(/country code/);
  });

  it.each([
    [{ from: 'office' }, {}, /sender/],
    [{ from: 'office@example.com, copy@example.com' }, {}, /sender/],
    [{ template: 'fax@example.com' }, {}, /\{number\}/],
    [{ template: '{number}@example.com\r\nRCPT TO:<copy@example.com>' }, {}, /one address/],
    [{}, { number: '555 0100 x12' }, /extension/],
    [{ user: 'office' }, {}, /needs the password/],
  ])('connects to nothing with %j %j', async (settings, changes, message) => {
    const network = loopbackNetwork();
    const route = mailRoute({ ...(await startSmtp()).settings, ...settings }, undefined, network);
    expect(await route.send(await consignmentOf(changes), watchedAttempt())).toEqual(failure(false, message));
    expect(network.hosts).toEqual([]);
  });
});

describe('encryption and the password', () => {
  afterEach(() => vi.unstubAllEnvs());

  it.for([
    [true, 'PLAIN'],
    [false, 'LOGIN'],
  ])('logs in under TLS (from the start: %s) by %s, and traces no password', async ([secure, method], context) => {
    needs(context, 'openssl');
    const certificate = makeCertificate();
    const server = await startSmtp({ ...certificate, secure, authMethods: [method], password: PASSWORD });
    vi.stubEnv('NODE_EXTRA_CA_CERTS', certificate.path);
    const network = REMOTE;
    const attempt = watchedAttempt();
    expect((await send(server.settings, { password: PASSWORD, network, attempt })).state).toBe('handed-over');
    expect([server.logins, server.mails[0].secure]).toEqual([[{ username: 'office', secure: true }], true]);
    const sent = attempt.trace.filter((line) => line.startsWith('sent') && !/EHLO|STARTTLS|hidden/.test(line));
    expect(sent.map((line) => line.slice(6, 10))).toEqual(['MAIL', 'RCPT', 'DATA', '(the', 'QUIT']);
    const found = await mailRoute(server.settings, PASSWORD, loopbackNetwork(network)).test();
    expect(found).toMatch(/verified TLS. It took the password/);
    expect(server.mails).toHaveLength(1);
  });

  it.for([
    ['an unknown authority', true, 'IP:127.0.0.1', false],
    ['an unknown authority', false, 'IP:127.0.0.1', false],
    ['another name', true, 'DNS:mail.example.com', true],
    ['another name', false, 'DNS:mail.example.com', true],
  ])('refuses a certificate of %s (from the start: %s)', async ([, secure, name, trusted], context) => {
    needs(context, 'openssl');
    vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', '0');
    const certificate = makeCertificate(name);
    const { settings, logins } = await startSmtp({ ...certificate, secure, password: PASSWORD });
    if (trusted) vi.stubEnv('NODE_EXTRA_CA_CERTS', certificate.path);
    expect(await send(settings, { password: PASSWORD })).toEqual(
      failure(false, trusted ? /altnames/ : /cannot be trusted \(self.signed/),
    );
    expect(logins).toEqual([]);
  });

  it('gives a password in the clear to loopback only', async () => {
    const { settings, logins } = await startSmtp({ password: PASSWORD });
    expect(await send(settings, { password: PASSWORD, network: REMOTE })).toEqual(failure(false, /was not sent/));
    expect(logins).toEqual([]);
    expect((await send(settings, { password: PASSWORD })).state).toBe('handed-over');
  });

  it('knows loopback by its addresses', () => {
    const addresses = ['127.0.0.1', '::1', '::ffff:127.0.0.1', '192.0.2.127', '127.0.0.1.example.com', ''];
    expect(addresses.map(NETWORK.isLoopback)).toEqual([true, true, true, false, false, false]);
  });

  it('hides a wrong password that the server repeats', async () => {
    const { settings } = await startSmtp({ password: PASSWORD });
    const attempt = watchedAttempt();
    const outcome = await send(settings, { password: 'guesswork', attempt });
    expect(outcome).toEqual(failure(false, /refused the user name or password/));
    expect(JSON.stringify([outcome, attempt.trace])).not.toContain('guesswork');
    await expect(mailRoute(settings, 'guesswork').test()).rejects.toMatchObject({ code: 'password' });
  });

  it('says what the settings lack', async () => {
    const { settings } = await startSmtp({ password: PASSWORD });
    expect(await send({ ...settings, user: undefined })).toEqual(failure(false, /wants a login/));
    expect(await send({ ...settings, security: 'tls' }, { password: PASSWORD })).toEqual(failure(false, /STARTTLS/));
    const tokens = await startSmtp({ password: PASSWORD, authMethods: ['XOAUTH2'] });
    expect(await send(tokens.settings, { password: PASSWORD })).toEqual(failure(false, /only XOAUTH2/));
  });
});

describe('the outcome', () => {
  it.each([
    ['onConnect', 421, true],
    ['onMailFrom', 553, false],
    ['onRcptTo', 450, true],
    ['onRcptTo', 550, false],
  ])('of a refusal at %s with %i comes before any commitment', async (hook, code, passing) => {
    const { settings } = await startSmtp({ [hook]: (...given) => given.at(-1)(smtpRefusal(code, 'Not this')) });
    const attempt = watchedAttempt();
    expect(await send(settings, { attempt })).toEqual(failure(passing, `${code} .*Not this`));
    expect(attempt.commits).toEqual([]);
  });

  it.each([
    [451, true],
    [554, false],
  ])('of a message refused with %i is a failure', async (code, passing) => {
    const { settings } = await startSmtp({ onMessage: () => smtpRefusal(code, 'Not this') });
    expect(await send(settings)).toEqual(failure(passing, /refused the message/));
  });

  it('of a message that is too large does not pass', async () => {
    const { settings } = await startSmtp({ size: 100 });
    expect(await send(settings)).toEqual(failure(false, /too large/));
  });

  it('of a connection that is refused, dropped or silent passes', async () => {
    const { settings } = await startSmtp();
    const refused = Object.assign(new Error('refused'), { code: 'ECONNREFUSED' });
    const network = { connect: () => new Socket().destroy(refused) };
    expect(await send(settings, { network })).toEqual(failure(true, /refused the connection/));
    const dropping = await listen((socket) => socket.end());
    expect(await send({ ...settings, port: dropping })).toEqual(failure(true, /connection/));
    const silent = { ...settings, port: await listen(() => undefined) };
    expect(await send(silent, { network: { patience: 50 } })).toEqual(failure(true, /did not answer/));
  });

  it('is unknown where the connection is lost after the message has ended', async () => {
    const server = await startSmtp({ onMessage: () => server.hangUp() });
    expect(await send(server.settings)).toMatchObject({ state: 'unknown', confirmed: 0 });
    expect(server.mails).toHaveLength(1);
  });

  it('passes where the connection is lost before the message has ended', async () => {
    const server = await startSmtp();
    let socket;
    const network = { connect: (host, port) => (socket = NETWORK.connect(host, port)) };
    const attempt = watchedAttempt(async () => {
      server.hangUp();
      await vi.waitUntil(() => socket.destroyed, 20_000);
    });
    expect(await send(server.settings, { network, attempt })).toEqual(failure(true, /connection/));
    expect(server.mails).toEqual([]);
  });

  it('commits when all but the end of a long message has gone', async () => {
    const seen = { bytes: 0, ended: false };
    const { settings } = await startSmtp({
      onData(stream, _, done) {
        stream.on('data', (piece) => (seen.bytes += piece.length));
        stream.on('end', () => done(null, String((seen.ended = true))));
      },
    });
    const consignment = await consignmentOf({}, { type: 'pdf' });
    writeFileSync(consignment.file.path, Buffer.alloc(3_000_000));
    const attempt = watchedAttempt(async () => {
      await vi.waitUntil(() => seen.bytes > 4_000_000, 20_000);
      expect(seen.ended).toBe(false);
    });
    expect((await mailRoute(settings, undefined).send(consignment, attempt)).state).toBe('handed-over');
    expect([attempt.commits.length, seen.ended]).toEqual([1, true]);
  });

  it('sends nothing where the commitment cannot be recorded, or on Cancel before the end', async () => {
    let closed = 0;
    const { settings, mails } = await startSmtp({ onClose: () => closed++ });
    const full = watchedAttempt(() => Promise.reject(new HuefaxError('io', 'the disk is full')));
    expect(await send(settings, { attempt: full })).toEqual(failure(false, /disk is full/));
    const attempt = watchedAttempt(() => attempt.stop.abort());
    expect((await send(settings, { attempt })).state).toBe('cancelled');
    expect((await send(settings, { attempt })).state).toBe('cancelled');
    await vi.waitUntil(() => closed === 2, 20_000);
    expect(mails).toEqual([]);
  });

  it('of Cancel while a server is silent is cancelled, or unknown once the message has ended', async () => {
    const [early, late] = [watchedAttempt(), watchedAttempt()];
    const { settings } = await startSmtp({ onMessage: () => new Promise(() => late.stop.abort()) });
    const port = await listen(() => early.stop.abort());
    expect((await send({ ...settings, port }, { attempt: early })).state).toBe('cancelled');
    expect(await send(settings, { attempt: late })).toMatchObject({
      state: 'unknown',
      message: expect.stringMatching(/too late/),
    });
  });
});
