import { renderSmall } from '../export/render.ts';
import type { CodedForm, PageForms } from '../fax/pages/forms.ts';
import type { LinePage, PageVerdict } from '../fax/pages/received.ts';
import type { Look } from '../fax/pages/settings.ts';
import type { Report } from '../fax/report/content.ts';
import type { AgreedFormat, PageForm } from '../fax/t30/call.ts';
import type { PageRecipe, Picture } from './engine.ts';
import type { TasksOf, TaskTools } from './task-tools.ts';

interface FormsTask {
  readonly page: PageRecipe;
  readonly look: Look;
  readonly inColour: boolean;
}

export interface ShownForm extends PageForm {
  readonly bytes: number;
  readonly picture: Picture;
}

export interface LinePreview extends PageForms {
  /** The best colour form. Nothing where the page is black on white, or colour was not asked for. */
  readonly colour: ShownForm | undefined;
  readonly twin: ShownForm;
}

export interface FaxTaskTypes {
  lineForms: [input: FormsTask, output: PageForms];
  linePreview: [input: FormsTask, output: LinePreview];
  recodeForLine: [input: { page: PageRecipe; format: AgreedFormat }, output: Uint8Array];
  judgeReceived: [input: LinePage, output: PageVerdict];
  receivedTiff: [input: readonly LinePage[], output: Uint8Array];
  /** A PDF. `page` is shown small at its foot. */
  drawReport: [input: { report: Report; page: PageRecipe | undefined }, output: Uint8Array];
}

const REPORT_PICTURE_SIDE = 1100;

function shown({ coding, colour, width, height, dpi, file }: CodedForm, picture: Picture): ShownForm {
  return { coding, colour, width, height, dpi, bytes: file.length, picture };
}

export const faxTasks = ({ withPage }: TaskTools): TasksOf<FaxTaskTypes> => ({
  lineForms: ({ page, look, inColour }) =>
    withPage(page, async (source) => {
      const { checkedFormsOf } = await import('../fax/pages/forms.ts');
      const { forms, notes } = await checkedFormsOf(source, page, look, inColour);
      return { forms: forms.map(({ form }) => form), notes };
    }),
  linePreview: ({ page, look, inColour }) =>
    withPage(page, async (source) => {
      const { checkedFormsOf } = await import('../fax/pages/forms.ts');
      const { shownUpright } = await import('../export/preview.ts');
      const { forms, notes } = await checkedFormsOf(source, page, look, inColour);
      const show = (at: number): ShownForm => shown(forms[at].form, shownUpright(forms[at].decoded, forms[at].page));
      const [colour, twin] = [forms.length > 1 ? show(0) : undefined, show(forms.length - 1)];
      return { forms: forms.map(({ form }) => form), notes, colour, twin };
    }),
  recodeForLine: ({ page, format }) =>
    withPage(page, async (source) => (await import('../fax/pages/recode.ts')).recode(source, page, format)),
  judgeReceived: async (page) => (await import('../fax/pages/received.ts')).judgePage(page),
  receivedTiff: async (pages) => (await import('../fax/pages/received.ts')).receivedTiff(pages),
  async drawReport({ report, page }) {
    const { drawReport } = await import('../fax/report/draw.ts');
    return drawReport(
      report,
      page && (await withPage(page, (source) => renderSmall(source, page, REPORT_PICTURE_SIDE))),
    );
  },
});
