import type { Engine } from '../engine/engine.ts';
import { CATALOGUE, choicesFor } from '../export/catalogue.ts';
import { COMMANDS } from '../ipc/commands.ts';
import type { Handlers } from '../ipc/contract.ts';
import { Autosave } from '../store/autosave.ts';
import { huefaxHome } from '../store/home.ts';
import type { PreferenceStore } from '../store/preferences.ts';
import type { WorkFolder } from '../store/work-folder.ts';
import { addFiles } from './add-files.ts';
import { colourHandlers } from './colour/handlers.ts';
import { composeHandlers } from './compose/handlers.ts';
import { documentHandlers } from './document-handlers.ts';
import { exportPages } from './export-pages.ts';
import { prepareFaxing, type Faxing } from './fax/handlers.ts';
import type { Host } from './host.ts';
import { Intake } from './intake.ts';
import { OpenDocument } from './open-document.ts';
import type { HandlerParts } from './parts.ts';
import { pictureHandlers } from './picture-handlers.ts';
import { startScanning } from './scan/handlers.ts';

export interface StudioParts {
  /** The studio closes it. */
  readonly engine: Engine;
  readonly host: Host;
  /** The studio removes it. */
  readonly work: WorkFolder;
  readonly preferences: PreferenceStore;
  readonly home?: string;
}

/** The state behind one window or tab, whichever transport reaches it. */
export interface Studio {
  readonly handlers: Handlers;
  readonly faxing: Pick<Faxing, 'wake' | 'work'>;
  /** Queues files for the renderer to add, since it may have to ask for a password. */
  offerFiles(paths: readonly string[]): void;
  /** The document's name, or nothing where closing would lose no work. */
  unsavedWork(): { readonly name: string | undefined } | undefined;
  /** Unsaved work is offered again at the next start, unless the person was asked and let it go. */
  close(unsaved?: 'keep' | 'discard'): Promise<void>;
}

export function createStudio({ engine, host, work, preferences, home = huefaxHome() }: StudioParts): Studio {
  const intake = new Intake(work.path);
  const autosave = new Autosave(home);
  const firstSettings = choicesFor(preferences.get().export ?? CATALOGUE.presets[0].settings).settings;
  const document = new OpenDocument(firstSettings, autosave);
  const waiting: string[] = [];
  const parts: HandlerParts = { engine, host, intake, document, preferences, home, workFolder: work.path };
  const scanning = startScanning(parts);
  const faxing = prepareFaxing(parts);

  const handlers: Handlers = {
    ...documentHandlers(parts, autosave),
    ...composeHandlers(parts),
    ...colourHandlers(parts),
    ...scanning.handlers,
    ...faxing.handlers,
    ...pictureHandlers(engine, document),
    start() {
      const { view = 'fax', panel = 'palette', compare = true } = preferences.get();
      return {
        desktop: host.desktop,
        document: document.view(),
        catalogue: CATALOGUE,
        commands: COMMANDS,
        choices: choicesFor(document.settings),
        view,
        panel,
        compare,
        warning: preferences.warning,
      };
    },
    takeWaitingFiles: () => waiting.splice(0),
    pickFiles: async () => (await host.pickFiles()).map((path) => intake.offer(path)),
    async drawSample() {
      const { drawSamplePage } = await import('../sample/sample-page.ts');
      const handle = await intake.beginUpload('Sample page.png');
      await intake.continueUpload(handle, await drawSamplePage());
      return handle;
    },
    beginUpload: ({ name }) => intake.beginUpload(name),
    async continueUpload({ file, data }) {
      await intake.continueUpload(file, data);
    },
    async discardFiles({ files }) {
      await Promise.all(files.map((file) => intake.discard(file)));
    },
    addFiles: (request, context) => addFiles(parts, request, context),
    edit({ edit }) {
      document.edit(edit);
      return document.view();
    },
    choose({ settings }) {
      const choices = choicesFor(settings);
      preferences.update({ export: choices.settings });
      document.choose(choices.settings);
      return { choices, document: document.view() };
    },
    export: (request, context) => exportPages({ engine, host, document, workFolder: work.path }, request, context),
    revealExport() {
      host.revealExport();
    },
    showState(state) {
      const { view, panel, compare } = state;
      const stored = preferences.get();
      if (view !== stored.view || panel !== stored.panel || compare !== stored.compare) {
        preferences.update({ view, panel, compare });
      }
      host.showState(state);
    },
  };

  return {
    handlers,
    faxing,
    offerFiles: (paths) => void waiting.push(...paths.map((path) => intake.offer(path))),
    unsavedWork: () => (document.unsaved ? { name: document.work.file.name } : undefined),
    async close(unsaved = 'keep') {
      // A call needs the engine until it has ended.
      await Promise.all([scanning.close(), faxing.close()]);
      await Promise.all([engine.close(), preferences.flush()]);
      await autosave.close();
      if (unsaved === 'discard' || !document.unsaved) autosave.clear();
      work.remove();
    },
  };
}
