import type { Resolution } from '../../../codec/raster/raster.ts';
import type { Bits } from './bits.ts';
import { CallError, type LineCoding, type OutgoingPage, type PageForm, type SendOptions } from './call.ts';
import type { Terms } from './dcs.ts';
import { lengthIn, offeredCodings, ownCodings, paperIn, scanTimeIn } from './dis.ts';
import { BILEVEL_RESOLUTIONS, isNoFinerThan, isSameResolution, paperOf, TONE_RESOLUTIONS } from './resolutions.ts';
import { widthOf } from './resolutions.ts';

/** How one page is to go. */
export interface Plan extends Terms {
  readonly mostRows: number | undefined;
}

type Wishes = Pick<SendOptions, 'codings' | 'ecm' | 'colourOnly'>;

const BEST_BILEVEL_FIRST: readonly LineCoding[] = ['jbig', 'mmr', 'mr', 'mh'];
const MM_IN_INCH = 25.4;
/** T.4 allows 1 % in the pitch of lines, and a page may be drawn at 200 of them an inch for 196. */
const LENGTH_TOLERANCE = 1.03;

function bilevelDpi(form: PageForm, dis: Bits): Resolution {
  const offered = BILEVEL_RESOLUTIONS.filter(({ bits }) => bits.every((bit) => dis.has(bit)));
  const { dpi, metric } = offered.find((each) => isNoFinerThan(each.dpi, form.dpi)) ?? offered[offered.length - 1];
  return metric && !(dis.has('inch') && isSameResolution(dpi, form.dpi)) ? metric : dpi;
}

function toneDpi(form: PageForm, dis: Bits): Resolution {
  const offered = TONE_RESOLUTIONS.filter(({ dpi, bits }) => {
    if (dpi.x === 200) return true;
    // A T.44 mask is never so coarse (RFC 2880 3.22).
    return bits.every((bit) => dis.has(bit)) && !(form.coding === 'mrc' && dpi.x === 100);
  });
  return (offered.find(({ dpi }) => isNoFinerThan(dpi, form.dpi)) ?? offered[offered.length - 1]).dpi;
}

function codingFor(form: PageForm, dis: Bits, wishes: Wishes): LineCoding | undefined {
  const offered = offeredCodings(dis);
  const common = ownCodings(wishes).filter((coding) => offered.includes(coding));
  if (form.colour === 'bw') return BEST_BILEVEL_FIRST.find((coding) => common.includes(coding));
  if (form.colour === 'colour' && !dis.has('fullColour')) return undefined;
  if (form.coding === 'mrc' && !(dis.has('mmr') && dis.has('jpeg'))) return undefined;
  return common.find((coding) => coding === form.coding);
}

function planForm(form: PageForm, dis: Bits, wishes: Wishes): Plan | undefined {
  const coding = codingFor(form, dis, wishes);
  if (!coding) return undefined;
  const { colour } = form;
  const dpi = colour === 'bw' ? bilevelDpi(form, dis) : toneDpi(form, dis);
  const width = widthOf(Math.min(paperOf(form.width, form.dpi), paperIn(dis)), dpi);
  const ecm = dis.has('ecm') && (wishes.ecm ?? true);
  const length = lengthIn(dis);
  const shrink = Math.min(1, width / dpi.x / (form.width / form.dpi.x));
  const isTooLong = (form.height / form.dpi.y) * MM_IN_INCH * shrink > length * LENGTH_TOLERANCE;
  return {
    format: { coding, colour, dpi, width },
    frameBytes: !ecm ? undefined : dis.has('prefersSmallFrames') ? 64 : 256,
    scanTime: ecm ? 0 : scanTimeIn(dis, dpi.y),
    length,
    mostRows: isTooLong ? Math.floor((length / MM_IN_INCH) * dpi.y) : undefined,
  };
}

/** The first of a page's forms that both ends can do. Throws where there is none. */
export function planPage({ forms }: Pick<OutgoingPage, 'forms'>, dis: Bits, wishes: Wishes): Plan {
  if (!dis.has('receives')) throw new CallError('incompatible', 'the far machine is not set to receive faxes');
  const wanted = forms.filter(({ colour }) => !wishes.colourOnly || colour === 'colour' || colour === forms[0].colour);
  for (const form of wanted) {
    const plan = planForm(form, dis, wishes);
    if (plan) return plan;
  }
  throw new CallError(
    'incompatible',
    wanted.length < forms.length
      ? 'the far machine cannot take this fax in colour; allow black and white, or send it by e-mail'
      : 'the far machine reads none of the codings that a page is ready in',
  );
}
