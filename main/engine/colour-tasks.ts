import type * as Codings from '../colour/codings.ts';
import type * as Survey from '../colour/survey.ts';
import { placedPixels } from '../compose/placed-picture.ts';
import { thumbnailSize } from '../export/layout.ts';
import { planExport, type ExportPlan } from '../export/plan.ts';
import { renderPage, type RenderedPage } from '../export/render.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { SourceFile } from '../import/source.ts';
import type { PageRecipe, Picture } from './engine.ts';
import type { TasksOf, TaskTools } from './task-tools.ts';

interface PageTask {
  readonly page: PageRecipe;
  readonly settings: ExportSettings;
}

export interface ColourTaskTypes {
  surveyInks: [input: PageTask, output: Survey.InkSurvey];
  surveyTags: [input: PageTask, output: Survey.TagSurvey];
  layers: [input: PageTask & { readonly chosen?: string }, output: Codings.LayersView];
  tagRuns: [input: PageTask, output: Codings.TagRuns];
  compareCodings: [input: PageTask, output: Codings.CodingTrial[]];
  colouredThumbnail: [input: { page: PageRecipe; longSide: number }, output: Picture];
  /** Whether a file's first page is partly clear. */
  isTransparent: [input: SourceFile, output: boolean];
  /** A file's first page with its transparency. */
  transparentPicture: [input: { source: SourceFile; longSide: number }, output: Picture];
}

/** Enough to find a hole, and little enough to lose a stray pixel. */
const GLANCE = { width: 128, height: 128 };
const NEARLY_SOLID = 224;

// Only the window needs these.
const loadSurvey = (): Promise<typeof Survey> => import('../colour/survey.ts');
const loadCodings = (): Promise<typeof Codings> => import('../colour/codings.ts');

export function colourTasks({ withPage }: TaskTools): TasksOf<ColourTaskTypes> {
  const coding =
    <Result>(work: (render: Codings.Render, plan: ExportPlan) => Promise<Result>) =>
    ({ page, settings }: PageTask): Promise<Result> =>
      withPage(page, (source) => work((plan) => renderPage(source, page, plan), planExport(settings)));

  /** A threshold would leave no inks to see. */
  const surveying =
    <Result>(work: (page: RenderedPage, settings: ExportSettings) => Promise<Result>) =>
    ({ page, settings }: PageTask): Promise<Result> =>
      coding(async (render, plan) => work(await render(plan), settings))({
        page: { ...page, compose: page.compose && { ...page.compose, threshold: undefined } },
        settings,
      });

  return {
    surveyInks: surveying(async (page, settings) => (await loadSurvey()).surveyInks(page, settings)),
    surveyTags: surveying(async (page, settings) => (await loadSurvey()).surveyTags(page, settings)),
    layers: (task) =>
      coding(async (render, plan) => (await loadCodings()).layersOfPage(render, plan, task.chosen))(task),
    tagRuns: coding(async (render, plan) => (await loadCodings()).tagRunsOf(render, plan)),
    compareCodings: coding(async (render, plan) => (await loadCodings()).compareCodings(render, plan)),
    colouredThumbnail: ({ page, longSide }) =>
      withPage(page, async (source) => {
        const { colouredThumbnail } = await import('../colour/thumbnail.ts');
        const { pictureOf } = await import('../export/preview.ts');
        return pictureOf(await colouredThumbnail(source, page, longSide));
      }),
    isTransparent: (file) =>
      withPage({ source: file, index: 0, turns: 0 }, async (source) =>
        (await placedPixels(source, GLANCE, true)).some((value, at) => at % 4 === 3 && value < NEARLY_SOLID),
      ),
    transparentPicture: ({ source: file, longSide }) =>
      withPage({ source: file, index: 0, turns: 0 }, async (source) => {
        const size = thumbnailSize(source.pages[0], longSide);
        const { encode } = await import('fast-png');
        const png = encode({ ...size, data: await placedPixels(source, size, true) }, { zlib: { level: 1 } });
        return { ...size, dpi: { x: 1, y: 1 }, png };
      }),
  };
}
