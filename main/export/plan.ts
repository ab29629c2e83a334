import { HuefaxError } from '../../codec/errors.ts';
import { CODINGS } from '../../codec/formats/codings.ts';
import { CONTAINERS, type CodingChoice, type ContainerEntry } from '../../codec/formats/containers.ts';
import type { Coding, ColourMode } from '../../codec/formats/options.ts';
import { COLOUR_DPI, FINE_DPI, type Resolution } from '../../codec/raster/raster.ts';
import type { LayoutRules } from './layout.ts';
import { PAPER_RULES, PAPERS, type PaperChoice } from './paper.ts';
import type { ExportSettings } from './settings.ts';

/** Settings with their defaults filled in, known to go together. */
export interface ExportPlan {
  readonly settings: ExportSettings;
  readonly container: ContainerEntry;
  readonly coding: CodingChoice;
  /** Absent where each page decides: with `auto`, and for a decoded page. */
  readonly colour: ColourMode | undefined;
  readonly paper: PaperChoice;
}

/** One way to send a page. Without a colour mode it keeps the colours that it has. */
export interface Way {
  readonly coding: Coding;
  readonly colour: ColourMode | undefined;
}

function refuse(message: string): never {
  throw new HuefaxError('usage', message);
}

export function listOf(names: readonly string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} or ${names[names.length - 1]}`;
}

/** The real codings that a choice stands for. */
export function codingsOf(container: ContainerEntry, choice: CodingChoice): Coding[] {
  return choice === 'auto' ? container.codings.filter((coding) => coding !== 'auto') : [choice];
}

export function coloursOf(container: ContainerEntry, choice: CodingChoice): readonly ColourMode[] {
  return container.colours ?? [...new Set(codingsOf(container, choice).flatMap((coding) => CODINGS[coding].colours))];
}

function chooseCoding(container: ContainerEntry, asked: string | undefined, colour?: ColourMode): CodingChoice {
  const [extension] = container.extensions;
  const holdsColour = (choice: CodingChoice): boolean => !colour || coloursOf(container, choice).includes(colour);
  if (asked === undefined) {
    const held = listOf(coloursOf(container, 'auto'));
    return (
      container.codings.find(holdsColour) ??
      refuse(`a ${extension} file cannot hold ${colour ?? ''} colour; use ${held}`)
    );
  }
  const coding = container.codings.find((choice) => choice === asked);
  if (coding === undefined) {
    const advice = container.codings.includes('none')
      ? 'it holds the decoded page'
      : `use ${listOf(container.codings)}`;
    refuse(`a ${extension} file cannot hold the coding "${asked}"; ${advice}`);
  }
  if (!holdsColour(coding)) {
    refuse(`the coding ${coding} cannot hold ${colour ?? ''} colour; use ${listOf(coloursOf(container, coding))}`);
  }
  return coding;
}

/** An option that belongs to one coding picks it. */
function impliedCoding(settings: ExportSettings, colour: ColourMode | undefined): Coding | undefined {
  if (settings.depths) return 't43';
  const isForJbig2 =
    settings.profile !== undefined || settings.extendedTemplate === true || settings.lossySymbols === true;
  return isForJbig2 ? (colour === undefined || colour === 'bw' ? 'jbig2' : 'tags') : undefined;
}

/** The TIFF-FX extension draft allows a tagged mask only in the profiles that T.89 provides for colour tags. */
const TAGGED_PROFILES: readonly number[] = [2, 4, 5];

function checkJbig2Options({ settings, container, coding }: ExportPlan): void {
  const { profile, extendedTemplate, lossySymbols } = settings;
  if (coding !== 'jbig2' && (extendedTemplate || lossySymbols)) {
    refuse(`${lossySymbols ? 'lossy symbols go' : 'the extended template goes'} only with the coding jbig2`);
  }
  if (profile === undefined) return;
  if (extendedTemplate && profile !== 8) refuse(`T.89 profile ${profile} forbids the extended template; use profile 8`);
  if (coding === 'jbig2') return;
  if (coding !== 'tags') refuse('a profile goes only with the codings jbig2 and tags');
  if (container.flatColoursOnly)
    refuse('colour in a .jb2 file needs the REPLACE operator, which T.89 forbids; leave out the profile');
  if (container.id !== 'tiff' || !TAGGED_PROFILES.includes(profile))
    refuse('colour tags meet profile 2, 4 or 5, in a .tif file');
}

function choosePaper(name: string): PaperChoice {
  const wanted = name.toLowerCase();
  return (
    PAPER_RULES.find(({ id }) => id === wanted)?.id ??
    PAPERS.find(({ id }) => id === wanted) ??
    refuse(`there is no paper "${name}"; use ${listOf([...PAPERS, ...PAPER_RULES].map(({ id }) => id))}`)
  );
}

function needsSquarePixels({ colourSpace }: ContainerEntry, coding: Coding): boolean {
  return colourSpace === 'cielab' && CODINGS[coding].squareOnly === true;
}

function checkAgainstCodings({ settings, container, coding, colour }: ExportPlan): void {
  const { dpi, depths } = settings;
  if (dpi && container.densities && !container.densities.some((density) => density === dpi.x && density === dpi.y)) {
    refuse(`a ${container.extensions[0]} file holds only ${listOf(container.densities.map(String))} dpi`);
  }
  const size = settings.palette?.length ?? settings.colours;
  if (size !== undefined && colour !== 'palette') refuse(`a palette does not go with ${colour ?? 'this'} colour`);
  for (const name of codingsOf(container, coding)) {
    const { colours, mostColours = Infinity } = CODINGS[name];
    if (colour && !colours.includes(colour)) continue;
    if (coding === 'auto' && colour === 'palette' && name === 'tags') continue;
    if (needsSquarePixels(container, name) && dpi && dpi.x !== dpi.y)
      refuse(`${name} needs square pixels; use a resolution such as 200`);
    if (size !== undefined && size > mostColours) refuse(`the coding ${name} holds at most ${mostColours} colours`);
  }
  if (depths && (coding !== 't43' || (colour !== 'full' && (colour !== 'grey' || depths.length > 1)))) {
    refuse('depths go with the coding t43: one for grey, and one or three for full colour');
  }
}

export function planExport(settings: ExportSettings): ExportPlan {
  const container =
    CONTAINERS.find(({ id }) => id === settings.container) ?? refuse(`there is no file type "${settings.container}"`);
  const asked = settings.colour ?? (settings.colours !== undefined || settings.palette ? 'palette' : undefined);
  const coding = chooseCoding(container, settings.coding ?? impliedCoding(settings, asked), asked);
  const isPicture = coding === 'none';
  const eachPageDecides = coding === 'auto' || (isPicture && !container.colours);
  const colour = asked ?? (eachPageDecides ? undefined : coloursOf(container, coding)[0]);
  const plan = {
    settings,
    container,
    coding,
    colour,
    paper: choosePaper(settings.paper ?? (isPicture ? 'keep' : 'nearest')),
  };
  checkAgainstCodings(plan);
  checkJbig2Options(plan);
  return plan;
}

/** The codings that may carry a page of this colour under the plan. */
export function candidateCodings({ container, coding }: ExportPlan, colour: ColourMode): Coding[] {
  return codingsOf(container, coding).filter((name) => CODINGS[name].colours.includes(colour));
}

/** What `auto` uses for a colour mode that needs no trials. */
export function bestWayFor(plan: ExportPlan, colour: ColourMode): Way {
  return { coding: colour === 'bw' ? 'jbig2' : candidateCodings(plan, colour)[0], colour };
}

export function resolutionsOf({ densities }: ContainerEntry, coding: Coding): readonly Resolution[] {
  const own = CODINGS[coding].resolutions;
  // T.43 names its resolutions itself (7.2.2.2), in any container.
  return densities && coding !== 't43' ? densities.map((density) => ({ x: density, y: density })) : own;
}

export function layoutRules(plan: ExportPlan, sourceColour: ColourMode): LayoutRules {
  const { container, paper, settings } = plan;
  const colour = plan.colour ?? (sourceColour === 'bw' ? 'bw' : 'palette');
  const [coding] = candidateCodings(plan, colour);
  const resolutions = resolutionsOf(container, coding);
  return {
    paper,
    dpi: settings.dpi,
    inputDpi: settings.inputDpi,
    defaultDpi: colour === 'bw' && !container.densities ? FINE_DPI : COLOUR_DPI,
    resolutions,
    allowed: container.densities ? 'listed' : needsSquarePixels(container, coding) ? 'square' : 'any',
  };
}
