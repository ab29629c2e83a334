import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import type { MailRoute } from '../../main/fax/routes/settings.ts';
import { run } from './outside.ts';
import { scratchFolder } from './scratch.ts';

export const MAIL_USER = 'office';

/** Self-signed, for a name such as "IP:127.0.0.1" or "DNS:mail.example.com". Needs openssl. */
export function makeCertificate(name = 'IP:127.0.0.1') {
  const folder = scratchFolder();
  const [keyPath, path] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test';
  run('openssl', [...request.split(' '), '-addext', `subjectAltName=${name}`, '-keyout', keyPath, '-out', path]);
  return { key: readFileSync(keyPath, 'utf8'), cert: readFileSync(path, 'utf8'), path };
}

export const smtpRefusal = (responseCode: number, message: string) =>
  Object.assign(new Error(message), { responseCode });

function partOf(text: string) {
  const end = text.indexOf('\r\n\r\n');
  const lines = text.slice(0, end).split(/\r\n(?![ \t])/);
  const fields = lines.map((line) => /^([^:]+): ?(.*)$/s.exec(line.replaceAll('\r\n', ''))).filter((field) => !!field);
  return { headers: Object.fromEntries(fields.map(([, name, value]) => [name, value])), body: text.slice(end + 4) };
}

/** Reads a multipart message whose parts are in base64, without the code under test. */
export function parseMail(raw: string) {
  const { headers, body } = partOf(raw);
  const boundary = /boundary="(.+)"/.exec(headers['Content-Type'])?.[1];
  const parts = body.split(`--${boundary}`).slice(1, -1).map(partOf);
  return { headers, parts: parts.map((part) => ({ headers: part.headers, data: Buffer.from(part.body, 'base64') })) };
}

/**
 * The smtp-server package on 127.0.0.1, until the test ends. It offers TLS only with a `key` and a `cert`, and wants a
 * login only with a `password`. `onMessage` may delay or refuse a whole message. Other options are the package's own.
 */
export async function startSmtp({ password, onMessage, ...options } = {}) {
  const mails = [];
  const logins = [];
  const sockets = new Set();
  const server = new SMTPServer({
    disabledCommands: [...(options.cert ? [] : ['STARTTLS']), ...(password ? [] : ['AUTH'])],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    closeTimeout: 200,
    onAuth({ username, password: given }, { secure }, done) {
      logins.push({ username, secure });
      if (username === MAIL_USER && given === password) done(null, { user: username });
      else done(smtpRefusal(535, `No login with ${given}`));
    },
    onData(stream, { envelope, secure }, done) {
      const pieces = [];
      stream.on('data', (piece) => pieces.push(piece));
      stream.on('end', async () => {
        const raw = Buffer.concat(pieces).toString('latin1');
        const to = envelope.rcptTo.map(({ address }) => address);
        mails.push({ from: envelope.mailFrom.address, to, secure, raw, ...parseMail(raw) });
        done(await onMessage?.());
      });
    },
    ...options,
  });
  server.on('error', () => undefined);
  server.server.on('connection', (socket) => sockets.add(socket));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  /** For plain connections only: smtp-server crashes Node where a socket is destroyed during its TLS handshake. */
  const hangUp = () => sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const { port } = server.server.address();
  const settings: MailRoute = {
    kind: 'mail',
    host: '127.0.0.1',
    port,
    security: options.secure ? 'tls' : 'starttls',
    ...(password ? { user: MAIL_USER } : {}),
    from: 'office@example.com',
    template: '{number}@fax.example.com',
    attachment: 'tiff',
  };
  const url = `smtp://127.0.0.1:${port}?from=office@example.com&gateway=fax.example.com`;
  return { port, settings, url, mails, logins, hangUp };
}
