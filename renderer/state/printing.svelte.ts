import type { Progress } from '../../main/ipc/contract.ts';
import type { Studio } from './studio.svelte.ts';

/** Draws every page as it will arrive into an element that only the printer sees, then opens the system's dialog. */
export class Printing {
  readonly #studio: Studio;
  #controller: AbortController | undefined;
  #sheets: HTMLElement | undefined;
  progress: Progress | undefined = $state.raw();

  constructor(studio: Studio) {
    this.#studio = studio;
    addEventListener('afterprint', () => this.#clear());
  }

  async run(): Promise<void> {
    const { client, pages, settings: chosen } = this.#studio;
    const { signal } = (this.#controller = new AbortController());
    this.#clear();
    const sheets = (this.#sheets = Object.assign(document.createElement('div'), { className: 'for-printers' }));
    try {
      this.progress = { step: 'coding', done: 0, total: pages.all.length };
      await this.#studio.settled();
      const { settings } = chosen.choices;
      for (const [done, { recipe }] of pages.all.entries()) {
        this.progress = { ...this.progress, done };
        const { picture } = await client.call('preview', { recipe, settings, blackAndWhite: false }, { signal });
        const [width, height] = [picture.width / picture.dpi.x, picture.height / picture.dpi.y];
        const image = sheets.appendChild(document.createElement('img'));
        // As large as on paper, or as large as fits. Fax pixels are not square, so both sides are given.
        image.style.width = `min(${width}in, 100vw, ${(100 * width) / height}vh)`;
        image.style.aspectRatio = `${width} / ${height}`;
        await new Promise((resolve, reject) => {
          const src = URL.createObjectURL(new Blob([new Uint8Array(picture.png)], { type: 'image/png' }));
          Object.assign(image, { onload: resolve, onerror: () => reject(new Error('a page cannot be drawn')), src });
        });
      }
    } catch (error) {
      this.#clear();
      throw error;
    } finally {
      this.progress = undefined;
    }
    document.body.append(sheets);
    print();
  }

  cancel(): void {
    this.#controller?.abort();
  }

  #clear(): void {
    this.#sheets?.querySelectorAll('img').forEach(({ src }) => URL.revokeObjectURL(src));
    this.#sheets?.remove();
  }
}
