import { HuefaxError } from '../../../../codec/errors.ts';
import { oneLine } from '../../trace.ts';
import type { Route, RouteCall } from '../route.ts';
import { NETWORK, unsent, type Network } from '../server-link.ts';
import type { MailRoute } from '../settings.ts';
import { checkTemplate, recipientOf, senderOf } from './addresses.ts';
import { composeMessage } from './message.ts';
import { mailServerName, MailSession } from './session.ts';

export function mailRoute(settings: MailRoute, password: string | undefined, network: Network = NETWORK): Route {
  const { user, template } = settings;

  async function inSession<Result>(
    call: RouteCall,
    work: (session: MailSession, loggedIn: boolean) => Result | Promise<Result>,
  ): Promise<Result> {
    if (user && !password) {
      throw new HuefaxError('password', `${mailServerName(settings)} needs the password of ${oneLine(user)}`);
    }
    const session = await MailSession.open(settings, network, call);
    try {
      await session.greet();
      return await work(session, user && password ? await session.logIn(user, password) : false);
    } finally {
      session.close();
    }
  }

  return {
    checkNumber(number) {
      recipientOf(template, number);
    },

    async test(call = {}) {
      senderOf(settings.from);
      checkTemplate(template);
      return inSession(call, ({ encrypted }, loggedIn) => {
        const link = encrypted ? 'over verified TLS' : 'without encryption, so faxes would travel in the clear';
        const login = loggedIn ? 'It took the password.' : `${user ? 'It takes no' : 'There was no'} login.`;
        return `Reached ${mailServerName(settings)} ${link}. ${login}`;
      });
    },

    async send(consignment, attempt) {
      try {
        const sender = senderOf(settings.from);
        const recipient = recipientOf(template, consignment.number);
        const message = await composeMessage(consignment, sender, recipient);
        return await inSession(attempt, (session) => session.send(sender.address, recipient, message, attempt));
      } catch (error) {
        return unsent(error);
      }
    },
  };
}
