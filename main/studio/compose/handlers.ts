import { HuefaxError } from '../../../codec/errors.ts';
import { loadTypesetter, missingGlyphs } from '../../compose/fonts.ts';
import { BLEED, letteringPng, setLettering } from '../../compose/lettering.ts';
import type { COMPOSE_CHANNELS } from '../../ipc/compose.ts';
import type { Handlers } from '../../ipc/contract.ts';
import { openSignatures } from '../../store/signatures.ts';
import { cleanHandlers } from '../clean/handlers.ts';
import type { HandlerParts } from '../parts.ts';
import { insertPage, placePicture } from './insert.ts';
import { makeRedactionsPermanent } from './permanent.ts';

const PLACED_PICTURE_SIDE = 1200;

export function composeHandlers(parts: HandlerParts): Pick<Handlers, keyof typeof COMPOSE_CHANNELS> {
  const { engine, document, home } = parts;
  const signatures = openSignatures(home);

  return {
    ...cleanHandlers(parts),
    backdrop({ recipe, stage, longSide }, { signal }) {
      const page = document.recipe(recipe);
      const { corners, straighten, crop, whiten, despeckle, brightness, cover, marks } = page.compose ?? {};
      // While the shape is being changed, the marks are not: they go in the picture.
      const compose = {
        page: { corners, straighten, crop, whiten, despeckle, brightness, cover },
        uncropped: { corners, whiten, brightness, cover, marks },
        photograph: { brightness, cover, marks },
      }[stage];
      return engine.thumbnail({ ...page, compose }, longSide, { signal });
    },
    // Here rather than in a worker, so that typed text never waits behind a page that is being coded.
    async lettering({ lettering }) {
      const typesetter = await loadTypesetter();
      const set = setLettering(typesetter, lettering);
      const warning = set.missing.length > 0 ? missingGlyphs(set.missing) : undefined;
      return { png: letteringPng(typesetter, set), width: set.width, height: set.height, bleed: BLEED, warning };
    },
    placedPicture({ source }, { signal }) {
      const { sources, pages } = document.present;
      if (!Object.hasOwn(sources, source)) throw new HuefaxError('usage', 'that picture is no longer in the document');
      const { file } = sources[source];
      const marks = pages.flatMap((page) => page.compose?.marks ?? []);
      return marks.some(({ art }) => art.kind === 'picture' && art.source === source && art.transparent)
        ? engine.run('transparentPicture', { source: file, longSide: PLACED_PICTURE_SIDE }, { signal })
        : engine.thumbnail({ source: file, index: 0, turns: 0 }, PLACED_PICTURE_SIDE, { signal });
    },
    placePicture: (request, call) => placePicture(parts, request, call),
    insertPage: (request, call) => insertPage(parts, request, call),
    makeRedactionsPermanent: (_, call) => makeRedactionsPermanent(parts, call),

    signatures: () => signatures.list(),
    keepSignature: ({ signature }) => signatures.keep(signature),
    forgetSignature: ({ id }) => signatures.forget(id),
    liftSignature: ({ recipe, box }, { signal }) =>
      engine.run('liftSignature', { page: document.recipe(recipe), box }, { signal }),
  };
}
