import { createContext } from 'svelte';
import type { CommandId, Commands, Edit, Panel, Start, View } from '../../main/ipc/contract.ts';
import { countOf } from '../../main/words.ts';
import type { Client } from '../client/client.ts';
import { Colour } from '../colour/state.svelte.ts';
import { Compose } from '../compose/state.svelte.ts';
import { Faxing } from '../fax/state.svelte.ts';
import { Scanning } from '../scan/state.svelte.ts';
import { keysLabel, matchesKeys } from '../text/keys.ts';
import { createActions, type Action } from './actions.ts';
import { Adding } from './adding.svelte.ts';
import { Documents } from './documents.svelte.ts';
import { Exporting } from './exporting.svelte.ts';
import { Notices } from './notices.svelte.ts';
import { Pages } from './pages.svelte.ts';
import { Printing } from './printing.svelte.ts';
import { Settings } from './settings.svelte.ts';
import { Sizes } from './sizes.svelte.ts';
import { Thumbnails } from './thumbnails.svelte.ts';
import { Viewport } from './viewport.svelte.ts';

const MAC = navigator.userAgent.includes('Macintosh');

/** The window's state in its parts, and the commands that act on them. */
export class Studio {
  readonly client: Client;
  readonly desktop: boolean;
  readonly commands: Commands;
  readonly notices = new Notices();
  readonly viewport = new Viewport();
  readonly pages: Pages;
  readonly settings: Settings;
  readonly sizes: Sizes;
  readonly thumbnails: Thumbnails;
  readonly documents: Documents;
  readonly printing: Printing;
  readonly adding: Adding;
  readonly exporting: Exporting;
  readonly compose: Compose;
  readonly colour: Colour;
  readonly scanning: Scanning;
  readonly faxing: Faxing;
  readonly #actions: Readonly<Record<CommandId, Action>>;
  #filesWaiting = $state(true);
  view: View;
  panel: Panel;
  compare: boolean;
  /** The browser's way to choose files. */
  filePicker: HTMLInputElement | undefined = $state.raw();

  constructor(client: Client, start: Start) {
    this.client = client;
    this.desktop = start.desktop;
    this.commands = start.commands;
    this.view = $state(start.view);
    this.panel = $state(start.panel);
    this.compare = $state(start.compare);
    this.pages = new Pages(client, start.document);
    this.settings = new Settings(client, this.pages, start.catalogue, start.choices);
    this.sizes = new Sizes(client, this.pages, this.settings);
    this.thumbnails = new Thumbnails(client, this.pages);
    this.documents = new Documents(this);
    this.printing = new Printing(this);
    this.adding = new Adding(client, this.pages, this.notices, this.documents);
    this.exporting = new Exporting(this);
    this.compose = new Compose(this);
    this.colour = new Colour(this);
    this.scanning = new Scanning(this);
    this.faxing = new Faxing(this);
    this.#actions = createActions(this);

    if (start.warning !== undefined)
      this.notices.add({ kind: 'warning', title: 'Settings were not loaded', lines: [start.warning] });
    client.listen((event) => {
      if (event.kind === 'command') this.run(event.command);
      if (event.kind === 'files-waiting') this.#filesWaiting = true;
    });
  }

  get commandIds(): CommandId[] {
    return Object.keys(this.commands) as CommandId[];
  }

  get inDialog(): boolean {
    return (
      this.exporting.open ||
      this.documents.inDialog ||
      this.printing.progress !== undefined ||
      this.adding.locked.length > 0 ||
      this.compose.inDialog ||
      this.colour.inDialog ||
      this.scanning.inDialog ||
      this.faxing.inDialog
    );
  }

  /** Run in an effect. Files from the desktop wait for dialogs, since one of them may replace the document. */
  takeWaitingFiles(): void {
    if (!this.#filesWaiting || this.inDialog) return;
    this.#filesWaiting = false;
    this.notices.watch(this.adding.fromMain('takeWaitingFiles'));
  }

  can(command: CommandId): boolean {
    return this.#actions[command].enabled();
  }

  run(command: CommandId): void {
    if (!this.inDialog && this.can(command)) this.#actions[command].run();
  }

  commandFor(press: KeyboardEvent): CommandId | undefined {
    return this.commandIds.find((id) => this.commands[id].keys.some((keys) => matchesKeys(keys, press, MAC)));
  }

  shortcut(command: CommandId): string {
    return keysLabel(this.commands[command].keys.at(0) ?? '', MAC);
  }

  /** Brings main level with what the window shows. Whatever writes, sends or destroys pages waits for this first. */
  async settled(): Promise<void> {
    this.compose.typing.finish();
    this.compose.marks.commitAll();
    await this.pages.settled();
  }

  edit(make: (selected: string[]) => Edit): void {
    const { pages, notices } = this;
    notices.watch(
      pages.edit(make).then(() => {
        const place = pages.current ? `Page ${pages.currentIndex + 1} of ${pages.all.length}` : countOf(0, 'page');
        notices.announcement = `${place}. Last step: ${pages.document.undo ?? 'none'}.`;
      }),
    );
  }
}

export const [useStudio, provideStudio] = createContext<Studio>();
