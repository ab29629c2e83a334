import type { ListedScanner, ScannerList, ScanProfile, ScanTrouble, SourceOffer } from '../../main/ipc/contract.ts';
import type { Studio } from '../state/studio.svelte.ts';
import { FIRST_CHOICES, fitted, type ScanChoices } from './fit.ts';

type Described = { readonly offers: readonly SourceOffer[] } | { readonly trouble: ScanTrouble };
type Named = ScanProfile['scanner'];

const BACK_ENDS = ['sane', 'escl', 'usb'] as const;
const NO_SOURCE: ScanTrouble = { fault: 'unsupported', message: 'it offers neither a glass nor a feeder' };

/** What the scan dialog holds while it is open. */
export class ScanSetup {
  readonly #studio: Studio;
  readonly #closing = new AbortController();
  #describing = new AbortController();
  #wanted: ScanChoices = $state.raw(FIRST_CHOICES);
  /** Until the person chooses, a real scanner that turns up takes the demo's place. */
  #isChosen = false;
  list: ScannerList = $state.raw({ scanners: [], problems: [], searching: true });
  scanner: Named | undefined = $state.raw();
  /** Absent while the scanner is being asked. */
  described: Described | undefined = $state.raw();
  name = $state('');
  /** What has been typed of a network scanner's address. */
  address = $state('');

  constructor(studio: Studio) {
    this.#studio = studio;
    const last = studio.scanning.profiles.at(0);
    if (last) this.load(last);
    studio.notices.watch(this.#watch());
  }

  /** With the chosen one, even where no search finds it now. */
  get scanners(): readonly ListedScanner[] {
    const { scanner, list } = this;
    if (!scanner || list.scanners.some(({ id }) => id === scanner.id)) return list.scanners;
    return [{ ...scanner, backEnd: BACK_ENDS.find((kind) => scanner.id.startsWith(kind)) ?? 'demo' }, ...list.scanners];
  }

  get offers(): readonly SourceOffer[] {
    return this.described && 'offers' in this.described ? this.described.offers : [];
  }

  get profile(): ScanProfile | undefined {
    const { scanner, offers } = this;
    const name = this.name.trim();
    return scanner && offers.length > 0
      ? { ...(name !== '' && { name }), scanner, ...fitted(this.#wanted, offers) }
      : undefined;
  }

  load(profile: ScanProfile): void {
    this.#isChosen = true;
    [this.#wanted, this.name] = [profile, profile.name ?? ''];
    if (profile.scanner.id !== this.scanner?.id) this.#select(profile.scanner);
  }

  choose({ id, name }: Named, byPerson = true): void {
    this.#isChosen ||= byPerson;
    const last = this.#studio.scanning.profiles.find(({ scanner }) => scanner.id === id);
    this.#leaveProfile();
    this.#wanted = last ?? { ...FIRST_CHOICES, source: id === 'demo' ? 'feeder' : 'flatbed' };
    this.#select({ id, name });
  }

  change(changes: Partial<ScanChoices>): void {
    this.#isChosen = true;
    this.#leaveProfile();
    this.#wanted = { ...this.#wanted, ...changes };
  }

  type(address: string): void {
    this.address = address;
  }

  rename(name: string): void {
    this.name = name;
  }

  /** Asks the chosen scanner what it can do. */
  async describe(): Promise<void> {
    this.#describing.abort();
    const { signal } = (this.#describing = new AbortController());
    this.described = undefined;
    if (!this.scanner) return;
    const described = await this.#studio.client.call('describeScanner', { id: this.scanner.id }, { signal });
    if (signal.aborted) return;
    this.described = 'offers' in described && described.offers.length === 0 ? { trouble: NO_SOURCE } : described;
  }

  async search(): Promise<void> {
    await this.#studio.client.call('searchScanners', {});
  }

  /** Gives why it was not added, if it was not. */
  async add(): Promise<ScanTrouble | undefined> {
    const { address } = this;
    const { signal } = this.#closing;
    const added = await this.#studio.client.call('addScanner', { address }, { signal });
    if ('trouble' in added) return added.trouble;
    const { value } = await this.#studio.client.call('watchScanners', { after: -1 }, { signal });
    this.choose(value.scanners.find(({ id }) => id === added.id) ?? { id: added.id, name: address });
    this.address = '';
    return undefined;
  }

  async forget(id: string): Promise<void> {
    const { client, scanning } = this.#studio;
    scanning.keep(await client.call('forgetScanner', { id }));
    const other = this.list.scanners.find((scanner) => scanner.id !== id);
    if (other && this.scanner?.id === id) this.choose(other);
  }

  async removeProfile(name: string): Promise<void> {
    const { client, scanning } = this.#studio;
    scanning.keep(await client.call('removeScanProfile', { name }));
    this.name = '';
  }

  close(): void {
    this.#closing.abort();
    this.#describing.abort();
  }

  /** A saved profile changes only where its name is typed again. */
  #leaveProfile(): void {
    if (this.#studio.scanning.profiles.some(({ name }) => name === this.name)) this.name = '';
  }

  #select(scanner: Named): void {
    this.scanner = scanner;
    this.#studio.notices.watch(this.describe());
  }

  async #watch(): Promise<void> {
    const { signal } = this.#closing;
    await this.search();
    for (let after = -1; !signal.aborted;) {
      const { revision, value } = await this.#studio.client.call('watchScanners', { after }, { signal });
      const has = ({ scanners }: ScannerList): boolean => scanners.some(({ id }) => id === this.scanner?.id);
      const cameBack = has(value) && !has(this.list) && this.described !== undefined && 'trouble' in this.described;
      [after, this.list] = [revision, value];
      const best = value.scanners.find(({ problem }) => problem === undefined);
      if (best && !this.#isChosen && (this.scanner?.id ?? 'demo') === 'demo' && best.id !== this.scanner?.id) {
        this.choose(best, false);
      } else if (cameBack) this.#studio.notices.watch(this.describe());
    }
  }
}
