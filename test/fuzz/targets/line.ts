// What comes from a telephone line, and what people type to reach one.
import assert from 'node:assert/strict';
import { FINE_DPI } from '../../../codec/raster/raster.ts';
import { encodeT4 } from '../../../codec/t4/encode.ts';
import { decodeHdlc, encodeHdlc } from '../../../main/fax/lines/class1/hdlc.ts';
import { Unshielder } from '../../../main/fax/lines/class1/shielding.ts';
import { dialStringOf, displayFormOf, gatewayFormOf, identityOf, parseFaxNumber } from '../../../main/fax/numbers.ts';
import { judgePage, receivedTiff } from '../../../main/fax/pages/received.ts';
import { parseRouteAddress } from '../../../main/fax/routes/address.ts';
import { parseTicket } from '../../../main/fax/routes/hylafax/verdict.ts';
import { recipientOf, senderOf } from '../../../main/fax/routes/mail/addresses.ts';
import { routeLabel } from '../../../main/fax/routes/settings.ts';
import { Bits } from '../../../main/fax/t30/bits.ts';
import type { LineCoding } from '../../../main/fax/t30/call.ts';
import { readDcs, unofferedIn } from '../../../main/fax/t30/dcs.ts';
import { describeFrame } from '../../../main/fax/t30/describe.ts';
import { offeredRates, ownDis } from '../../../main/fax/t30/dis.ts';
import { readPpr, readPps, writePpr } from '../../../main/fax/t30/ecm.ts';
import { readFrame, readIdentity, writeFrame, writeIdentity } from '../../../main/fax/t30/frames.ts';
import { findPage, withoutPadding } from '../../../main/fax/t30/page-data.ts';
import { RATES } from '../../../main/fax/t30/rates.ts';
import { bilevelPage, call, inkedPage } from '../../main/fax/t30/support.ts';
import { mutatedBytes, mutatedText } from '../../support/mutate.ts';
import { each, texts, type Target } from '../case.ts';
import { smallPages, written } from './fax-files.ts';

const DIS = ownDis(RATES, {});
const FRAMES = [
  writeFrame('DIS', 'receiver', DIS.write()),
  writeFrame('DCS', 'sender', DIS.write()),
  writeFrame('TSI', 'sender', writeIdentity('+44 20 7946 0001')),
  writeFrame('PPS', 'sender', [0x2f, 0, 0, 9]),
  writeFrame('PPR', 'receiver', writePpr([1, 2, 7], 10)),
  writeFrame('CTC', 'sender', [0, 4]),
];

function readAnyFrame(frame: Uint8Array) {
  const { fif } = readFrame(frame);
  const bits = Bits.read(fif);
  return [
    describeFrame(frame),
    readIdentity(fif),
    readPps(fif),
    readPpr(fif, 256),
    readDcs(bits),
    unofferedIn(bits, DIS),
    offeredRates(bits),
  ];
}

const PAGES = [inkedPage(1, 10), inkedPage(2, 10)];

/** The first byte chooses the call's kind. The frames are changed as they pass. */
const calls: Target = {
  samples: () => [Uint8Array.of(0)],
  mutate: (_, random) => Buffer.of(random() * 256),
  async read([kind], { random }) {
    const alter = (frames: readonly Uint8Array[]) =>
      frames.map((frame) => (random() < 0.15 ? mutatedBytes(frame, random) : frame));
    const { sent, received } = await call(
      PAGES.map((page) => bilevelPage(page)),
      {
        receiver: { ecm: kind % 2 === 0, codings: kind & 2 ? ['mr', 'mmr'] : undefined },
        line: { alterFrames: alter, alterBurst: alter },
      },
    );
    for (const { failure, seconds } of [sent, received]) {
      // A stray exception would show as a message that is none of ours, all of which begin in lower case.
      assert.match(failure?.message ?? 'none', /^(none|the |a page |page )/);
      assert.ok(seconds < 1000);
    }
  },
  quick: 12,
};

const { bw, colour, palette, mrc } = smallPages();
const T4_CODINGS = ['mh', 'mr', 'mmr'] as const;
const CODINGS: readonly LineCoding[] = [...T4_CODINGS, 'jbig', 'jpeg', 't43', 'mrc'];

/** The first byte names the coding. */
const received: Target = {
  async samples() {
    const others = [
      written('jbig', [['jbig', [bw]]]),
      written('jpeg', [['jpeg', [colour]]]),
      written('t43', [['t43', [palette]]]),
      written('t44', [['mrc', [mrc]]]),
    ];
    const pages = [...T4_CODINGS.map((coding) => encodeT4(bw, { coding })), ...(await Promise.all(others)).flat()];
    return pages.map((page, at) => Buffer.concat([Uint8Array.of(at), page]));
  },
  mutate: (sample, random) => Buffer.concat([sample.subarray(0, 1), mutatedBytes(sample.subarray(1), random)]),
  read(tagged) {
    const [coding, data] = [CODINGS[tagged[0]], tagged.subarray(1)];
    findPage(data, coding);
    const page = {
      coding,
      colour: tagged[0] > 3 ? 'colour' : 'bw',
      dpi: FINE_DPI,
      width: 64,
      data: withoutPadding(data, coding),
    } as const;
    const { height } = judgePage(page);
    if (height > 0 && height < 1000) receivedTiff([page]);
  },
  quick: 40,
};

const typed = (samples: string[], read: (text: string) => unknown): Target => ({
  samples: () => texts(...samples),
  mutate: mutatedText,
  read: (data) => read(data.toString()),
  quick: 40,
});

export const LINE: Record<string, Target> = {
  't30-frames': { samples: () => FRAMES, read: readAnyFrame, quick: 200 },
  't30-calls': calls,
  hdlc: {
    samples: () => [encodeHdlc(FRAMES, 3)],
    read: (data) => [decodeHdlc(data).map(readAnyFrame), new Unshielder().take(data)],
    quick: 40,
  },
  'received-page': received,
  'fax-number': typed(['+44 (0)20 7946 0001', '9,555-0100', 'tel:+1-555-0100', '00 49 30 / 5550100'], (text) => {
    const number = parseFaxNumber(text);
    return each(...[displayFormOf, identityOf, gatewayFormOf, dialStringOf].map((form) => () => form(number)));
  }),
  // Parsing an address connects to nothing.
  'route-address': typed(
    [
      'modem:/dev/ttyACM0?prefix=9,&rate=9600&ecm=no',
      'hylafax://office@fax.invalid:4559',
      'smtps://office@mail.invalid:465?from=a@b.invalid&gateway={number}@fax.invalid',
    ],
    (text) => routeLabel(parseRouteAddress(text)),
  ),
  'mail-address': typed(['Office <office@mail.invalid>', '{number}@fax.invalid', '12:3:0123456789'], (text) =>
    each(
      () => senderOf(text),
      () => recipientOf(text, '555 0100'),
      () => parseTicket(text),
    ),
  ),
};
