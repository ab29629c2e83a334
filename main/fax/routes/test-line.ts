import { takeCall, type ReceivingParts } from '../inbox/take-call.ts';
import { createLinePair } from '../lines/memory.ts';
import { dialStringOf, parseFaxNumber } from '../numbers.ts';
import type { LineCoding } from '../t30/call.ts';
import { sendFax } from '../t30/send.ts';
import { outcomeOfCall } from './call-outcome.ts';
import type { Route } from './route.ts';
import type { TestRoute } from './settings.ts';

const ORDINARY_MACHINE: readonly LineCoding[] = ['mh', 'mr', 'mmr'];

const dialStringFor = (number: string): string => dialStringOf(parseFaxNumber(number), { internationalPrefix: '+' });

/** Huefax's own receiver answers, in memory, and what it takes goes to the inbox. */
export function testLineRoute(settings: TestRoute, parts: ReceivingParts): Route {
  const isColour = settings.machine === 'colour';
  return {
    checkNumber: dialStringFor,
    test: () =>
      Promise.resolve(
        `The test line answers as a ${isColour ? 'colour' : 'black-and-white'} machine. Nothing sent on it leaves this computer.`,
      ),
    async send({ number, pages, stationId, colourOnly }, attempt) {
      const { signal, onTrace, onProgress } = attempt;
      const dialString = dialStringFor(number);
      await attempt.commit();
      const { caller, answerer } = createLinePair();
      const farEnd = {
        stationId: dialString.replace(/[^\d+]/g, '').slice(0, 20),
        codings: isColour ? undefined : ORDINARY_MACHINE,
      };
      const [sent] = await Promise.all([
        sendFax(caller, dialString, pages, { stationId, colourOnly, signal, onTrace, onProgress }),
        takeCall(parts, answerer, settings, farEnd),
      ]);
      return outcomeOfCall(sent, pages.length);
    },
  };
}
