import { HuefaxError } from '../../codec/errors.ts';
import type { WrittenPage } from '../../codec/formats/container.ts';
import { codeSheets, wrapInPieces, type FinishedPage } from '../export/code-page.ts';
import { planExport } from '../export/plan.ts';
import { preparePage, type PreparedPage } from '../export/prepare.ts';
import type * as Preview from '../export/preview.ts';
import { renderPage, renderSmall } from '../export/render.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { Sheet } from '../export/sheet.ts';
import { verificationFailure, verifyPage, type Expectation } from '../export/verify.ts';
import { writePieces } from '../files/atomic.ts';
import { cannotWrite, systemCodeOf } from '../files/io-error.ts';
import { openSource } from '../import/open.ts';
import { loadPdfium } from '../import/pdf/pdfium.ts';
import { loadVips } from '../import/pictures/vips.ts';
import type { OpenSource, SourceFile } from '../import/source.ts';
import { cleanTasks, type CleanTaskTypes } from './clean-tasks.ts';
import { colourTasks, type ColourTaskTypes } from './colour-tasks.ts';
import { composeTasks, type ComposeTaskTypes } from './compose-tasks.ts';
import type { PagePreview, PageRecipe, Picture, SourceSummary } from './engine.ts';
import { naming } from './failure.ts';
import { faxTasks, type FaxTaskTypes } from './fax-tasks.ts';
import { bytesAt } from '../import/piecewise.ts';
import { Recent } from './recent.ts';
import { scanTasks, type ScanTaskTypes } from './scan-tasks.ts';
import { pagesOf, type Spooled } from './spool.ts';

interface PageTask {
  readonly page: PageRecipe;
  readonly settings: ExportSettings;
}

interface FileTask {
  readonly settings: ExportSettings;
  /** Where the file is until it has been checked. */
  readonly path: string;
  readonly target: string;
}

interface CheckTask extends FileTask, Expectation {
  readonly index: number;
  readonly pageCount: number;
}

/** The work that may run in a worker: plain data in, plain data out. */
export interface TaskTypes extends CleanTaskTypes, ComposeTaskTypes, ColourTaskTypes, FaxTaskTypes, ScanTaskTypes {
  /** Loads the libraries that a first page needs. */
  warmUp: [input: undefined, output: undefined];
  describe: [input: SourceFile, output: SourceSummary];
  thumbnail: [input: { page: PageRecipe; longSide: number }, output: Picture];
  original: [input: PageTask, output: Picture];
  preview: [input: PageTask, output: PagePreview];
  prepare: [input: PageTask, output: PreparedPage];
  codeTogether: [input: { sheets: readonly Sheet[]; settings: ExportSettings }, output: FinishedPage[]];
  /** Writes the file, and gives its length. */
  wrap: [input: FileTask & { pages: Spooled }, output: number];
  check: [input: CheckTask, output: undefined];
}

export type TaskName = keyof TaskTypes;
export type TaskInput<Name extends TaskName> = TaskTypes[Name][0];
export type TaskOutput<Name extends TaskName> = TaskTypes[Name][1];

/** Runs one task at a time. A source is taken not to change while it is in use. */
export interface TaskHost {
  perform<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
  close(): void;
}

/** Only the window needs it, and it brings the PNG library. */
const loadPreview = (): Promise<typeof Preview> => import('../export/preview.ts');

export function createTaskHost(): TaskHost {
  const sources = new Recent<OpenSource>(3, (source) => source.close());
  const writtenFiles = new Recent<readonly WrittenPage[]>(1);

  const open = (file: SourceFile): Promise<OpenSource> =>
    naming(file.name, () => sources.get(JSON.stringify([file.path, file.password]), () => openSource(file)));

  async function withPage<Result>(page: PageRecipe, work: (source: OpenSource) => Promise<Result>): Promise<Result> {
    const source = await open(page.source);
    const { name } = page.source;
    if (page.index >= source.pages.length)
      throw new HuefaxError('usage', `${name}: there is no page ${page.index + 1}`);
    return naming(source.pages.length > 1 ? `${name}, page ${page.index + 1}` : name, () => work(source));
  }

  const tasks: { [Name in TaskName]: (input: TaskInput<Name>) => Promise<TaskOutput<Name>> } = {
    ...cleanTasks({ open, withPage }),
    ...composeTasks({ open, withPage }),
    ...colourTasks({ open, withPage }),
    ...faxTasks({ open, withPage }),
    ...scanTasks(),
    async warmUp() {
      await Promise.all([loadPdfium(), loadVips(), loadPreview()]);
      return undefined;
    },
    async describe(file) {
      const { container, pages } = await open(file);
      const plain = pages.map(({ width, height, dpi, coding, colour, bytes, scalable }) => ({
        width,
        height,
        dpi,
        coding,
        colour,
        bytes,
        scalable,
      }));
      return { container, pages: plain };
    },
    thumbnail: ({ page, longSide }) =>
      withPage(page, async (source) => {
        return (await loadPreview()).pictureOf(await renderSmall(source, page, longSide));
      }),
    original: ({ page, settings }) =>
      withPage(page, async (source) => {
        const plan = planExport(settings);
        return (await loadPreview()).originalOf(await renderPage(source, page, plan), plan);
      }),
    preview: ({ page, settings }) =>
      withPage(page, async (source) => {
        const plan = planExport(settings);
        return (await loadPreview()).previewOf(await renderPage(source, page, plan), plan);
      }),
    prepare: ({ page, settings }) =>
      withPage(page, async (source) => {
        const plan = planExport(settings);
        return preparePage(await renderPage(source, page, plan), plan);
      }),
    codeTogether: ({ sheets, settings }) => codeSheets(sheets, planExport(settings)),
    async wrap({ pages, settings, path, target }) {
      const pieces = await wrapInPieces(pagesOf(pages), planExport(settings));
      return writePieces(path, pieces).catch((error: unknown) => {
        throw systemCodeOf(error) === undefined ? error : cannotWrite(target, error);
      });
    },
    check: ({ settings, path, target, index, pageCount, ...expected }) =>
      naming(target, async () => {
        const codec = await planExport(settings).container.load();
        const pages = await writtenFiles.get(path, () => codec.readBack(bytesAt(path)));
        if (pages.length !== pageCount) throw verificationFailure(`it came back with ${pages.length} pages`);
        verifyPage(pages[index], expected);
        return undefined;
      }),
  };

  return { perform: (name, input) => tasks[name](input), close: () => sources.keepOnly(0) };
}
