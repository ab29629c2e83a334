import type SMTPConnection from 'nodemailer/lib/smtp-connection/index.js';
import { oneLine } from '../../trace.ts';
import { ServerFault } from '../server-link.ts';

/** The server's own no, as against a connection that broke. */
export class Refusal extends ServerFault {}

/** RFC 4954 clause 6. */
const LOGIN_NEEDED = 530;

const REFUSED: Readonly<Partial<Record<string, string>>> = {
  CONN: 'the connection',
  STARTTLS: 'to encrypt the connection',
  'MAIL FROM': "the sender's address",
  'RCPT TO': "the gateway's address",
};

function refusalOf(server: string, { code, command = '', response = '' }: SMTPConnection.SMTPError): Refusal {
  const reply = oneLine(response);
  const passing = reply.startsWith('4');
  if (code === 'EAUTH' && !passing) {
    return new Refusal(`${server} refused the user name or password (${reply}); check them both`, false, 'password');
  }
  if (reply.startsWith(String(LOGIN_NEEDED))) {
    return new Refusal(`${server} wants a login (${reply}); give the route a user name and password`, false);
  }
  const what = code === 'EAUTH' ? 'the login' : (REFUSED[command] ?? 'the message');
  const advice = passing ? 'try again later' : "check the number and the route's settings";
  return new Refusal(`${server} refused ${what} (${reply}); ${advice}`, passing);
}

/** nodemailer replaces the codes of TLS errors with its own, so only their words tell them apart. */
export function faultOf(server: string, error: SMTPConnection.SMTPError): ServerFault {
  const { code, message, responseCode = 0 } = error;
  if (responseCode >= 400 && responseCode < 600) return refusalOf(server, error);
  if (/certificate|\bcert\b/i.test(message)) {
    const advice = "check the server's name, or name its authority's file in NODE_EXTRA_CA_CERTS";
    return new ServerFault(
      `${server} has a certificate that cannot be trusted (${oneLine(message)}); ${advice}`,
      false,
    );
  }
  if (/wrong.version.number|packet.length.too.long/i.test(message)) {
    return new ServerFault(`${server} does not begin with TLS; choose STARTTLS, or the port for TLS`, false);
  }
  if (code === 'EMESSAGE' && message.includes('size larger')) {
    return new ServerFault(`the fax is too large for ${server} (${oneLine(message)}); send it in parts`, false);
  }
  if (code === 'EPROTOCOL') {
    return new ServerFault(`${server} does not answer as a mail server; check the port`, false);
  }
  return new ServerFault(`the connection to ${server} broke (${oneLine(message)})`, true);
}
