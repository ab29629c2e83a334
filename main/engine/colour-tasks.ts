import type * as Codings from '../colour/codings.ts';
import type * as Survey from '../colour/survey.ts';
import { planExport, type ExportPlan } from '../export/plan.ts';
import { renderPage, type RenderedPage } from '../export/render.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { PageRecipe } from './engine.ts';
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
}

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
  };
}
