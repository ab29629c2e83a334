import { CallError } from '../t30/call.ts';

export type DialFault = 'busy' | 'no-answer' | 'no-dial-tone' | 'not-a-fax';

const MESSAGES: Readonly<Record<DialFault, string>> = {
  busy: 'the line was busy',
  'no-answer': 'no fax machine answered',
  'no-dial-tone': "there is no dial tone; check the modem's telephone cable, or set it to dial without waiting for one",
  'not-a-fax': 'the call was answered, but not by a fax machine; check the number',
};

export const dialError = (fault: DialFault): CallError => new CallError(fault, MESSAGES[fault]);
