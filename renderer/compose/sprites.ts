import type { Art, Lettering } from '../../main/ipc/contract.ts';
import type { Client } from '../client/client.ts';
import type { Shape } from '../state/page-shape.ts';

/** Lettering or a placed picture as main draws it. Lettering's lengths are in ems. */
export interface Sprite extends Shape {
  readonly url: string;
  /** How far the picture runs on beyond the mark's box. */
  readonly bleed: number;
  readonly warning?: string | undefined;
}

export type Sprited = Lettering | (Art & { kind: 'picture' });

const MOST_KEPT = 300;

export const isSprited = (art: Art): art is Sprited => 'text' in art || art.kind === 'picture';

/** Text is drawn by main, with the fonts that the export uses, so that it shows as it will print. */
export class Sprites {
  readonly #client: Client;
  readonly #made = new Map<string, Promise<Sprite>>();

  constructor(client: Client) {
    this.#client = client;
  }

  of(art: Sprited): Promise<Sprite> {
    const key = art.kind === 'picture' ? art.source : JSON.stringify(art, Object.keys(art).sort());
    const sprite = this.#made.get(key) ?? this.#fetch(art);
    this.#made.delete(key);
    this.#made.set(key, sprite);
    sprite.catch(() => this.#made.delete(key));
    for (const [oldKey, old] of this.#made) {
      if (this.#made.size <= MOST_KEPT) break;
      this.#made.delete(oldKey);
      void old.then(
        ({ url }) => URL.revokeObjectURL(url),
        () => undefined,
      );
    }
    return sprite;
  }

  async #fetch(art: Sprited): Promise<Sprite> {
    const { png, ...facts } = await (art.kind === 'picture'
      ? this.#client.call('placedPicture', { source: art.source })
      : this.#client.call('lettering', { lettering: art }));
    const url = URL.createObjectURL(new Blob([png as Uint8Array<ArrayBuffer>], { type: 'image/png' }));
    return { bleed: 0, ...facts, url };
  }
}
