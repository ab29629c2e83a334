import { HuefaxError } from '../../../../codec/errors.ts';
import { asHuefaxError } from '../../../engine/failure.ts';
import { dialStringOf, parseFaxNumber } from '../../numbers.ts';
import { oneLine } from '../../trace.ts';
import type { Outcome, Route, RouteCall } from '../route.ts';
import { NETWORK, unsent, type Network } from '../server-link.ts';
import type { HylafaxRoute } from '../settings.ts';
import { Connection, isPositive, quoted } from './connection.ts';
import { followJob, recallJob } from './jobs.ts';
import { createJob, readDocument, submitJob } from './submit.ts';
import { parseTicket, ticketText, type Ticket } from './verdict.ts';

const PASSWORD_WANTED = 331;
const NOT_LOGGED_IN = 530;
const IN_THE_CLEAR = 'HylaFAX has no encryption, so the password and the faxes cross the network as clear text';

interface Login {
  readonly greeting: string;
  readonly passwordExposed: boolean;
}

/** The server's dialling rules put its own prefix in place of a plus sign, and make digits of letters. */
function dialStringFor(typed: string, prefix: string | undefined): string {
  const dialString = dialStringOf(parseFaxNumber(typed), { prefix, internationalPrefix: '+' });
  if (dialString.includes('W')) {
    throw new HuefaxError('usage', 'HylaFAX would dial the W of a wait as a 9; use commas to pause');
  }
  if (dialString.lastIndexOf('+') > 0) {
    const advice = "type the number as it is dialled from the server's line, such as with 00 or 011";
    throw new HuefaxError('usage', `HylaFAX cannot dial a plus sign after the route's prefix; ${advice}`);
  }
  return dialString;
}

export function hylafaxRoute(
  settings: HylafaxRoute,
  password: string | undefined,
  network: Network = NETWORK,
): Required<Route> {
  const { user, prefix } = settings;

  async function logIn(connection: Connection): Promise<Login> {
    const { server } = connection;
    const greeting = await connection.finalReply();
    if (!isPositive(greeting)) throw connection.refusal('the connection', greeting);
    const named = await connection.ask(`USER ${quoted(user)}`);
    if (isPositive(named)) return { greeting: greeting.text, passwordExposed: false };
    if (named.code !== PASSWORD_WANTED) throw connection.refusal(`the user ${oneLine(user)}`, named);
    if (!password) throw new HuefaxError('password', `${server} needs the password of ${oneLine(user)}`);
    const passwordExposed = !network.isLoopback(connection.address);
    if (passwordExposed) connection.trace('note', IN_THE_CLEAR);
    const reply = await connection.givePassword(password);
    if (isPositive(reply)) return { greeting: greeting.text, passwordExposed };
    if (reply.code !== NOT_LOGGED_IN) throw connection.refusal('the login', reply);
    throw new HuefaxError(
      'password',
      `${server} refused the password of ${oneLine(user)}; check the user name and the password`,
    );
  }

  async function connected<Result>(
    call: RouteCall,
    work: (connection: Connection, login: Login) => Promise<Result>,
  ): Promise<Result> {
    const connection = await Connection.open(settings, network, call);
    try {
      return await work(connection, await logIn(connection));
    } finally {
      connection.close();
    }
  }

  /** Where the answer to a submission was lost, the server can still say what became of the job, Cancel or not. */
  async function askAgain(ticket: Ticket, cause: unknown, call: RouteCall): Promise<Outcome> {
    try {
      return await connected(call, (connection) => followJob(connection, ticket));
    } catch {
      const advice = `look for job ${ticket.job} on the server before sending it again`;
      const message = `the job was submitted, but ${asHuefaxError(cause).message}; ${advice}`;
      return { state: 'unknown', confirmed: 0, message, ticket: ticketText(ticket) };
    }
  }

  async function aboutJob(text: string, call: RouteCall, act: typeof followJob): Promise<Outcome> {
    const ticket = parseTicket(text);
    return connected(call, (connection) => act(connection, ticket));
  }

  return {
    checkNumber(number) {
      dialStringFor(number, prefix);
    },

    test: (call = {}) =>
      connected(call, async (connection, { greeting, passwordExposed }) => {
        // An FTP server takes the same login, but has no jobs.
        if (!isPositive(await connection.ask('JOB default'))) throw connection.stranger();
        const version = /\((.+)\)/.exec(greeting)?.[1];
        const found = `Logged in to ${connection.server}${version ? ` (${version})` : ''} as ${oneLine(user)}.`;
        return passwordExposed ? `${found} ${IN_THE_CLEAR}: use it only on a network that you trust.` : found;
      }),

    async send(consignment, attempt) {
      let submitted: Ticket | undefined;
      try {
        const dialString = dialStringFor(consignment.number, prefix);
        const document = await readDocument(consignment.file);
        return await connected(attempt, async (connection, { passwordExposed }) => {
          const ticket = await createJob(connection, { consignment, document, dialString, user }, attempt);
          await attempt.commit(ticketText(ticket));
          connection.ignoreCancel();
          submitted = ticket;
          const outcome = await submitJob(connection, ticket);
          return passwordExposed ? { ...outcome, message: `${outcome.message}; ${IN_THE_CLEAR}` } : outcome;
        });
      } catch (error) {
        return submitted === undefined ? unsent(error) : askAgain(submitted, error, { onTrace: attempt.onTrace });
      }
    },

    follow: (ticket, call = {}) => aboutJob(ticket, call, followJob),
    recall: (ticket, call = {}) => aboutJob(ticket, call, recallJob),
  };
}
