import type { StructureNode } from '../../codec/formats/container.ts';
import { turnRaster, turnSize } from '../../codec/raster/turn.ts';
import type { Page } from '../document/document.ts';
import { readDocument } from '../document/file/read.ts';
import { createEngine } from '../engine/create.ts';
import { openSource } from '../import/open.ts';
import type { OpenSource, SourcePage } from '../import/source.ts';
import { printError } from './output.ts';

/** A list is only counted, and text is not shown: it may lie under a redaction. */
function outline(fields: object | undefined): StructureNode[] {
  return Object.entries(fields ?? {}).flatMap(([name, value]: [string, unknown]): StructureNode[] => {
    if (Array.isArray(value)) return [{ name, value: String(value.length) }];
    if (typeof value === 'object' && value !== null) return [{ name, children: outline(value) }];
    return typeof value === 'number' || typeof value === 'boolean' ? [{ name, value: String(value) }] : [];
  });
}

/** A document as `inspect` sees any file. Its pages are their originals, turned but otherwise without edits. */
export async function openDocumentSource(path: string, password?: string): Promise<OpenSource> {
  const engine = createEngine({ inProcess: true });
  const { document, settings, problems, version } = await readDocument(engine, path, password).finally(() =>
    engine.close(),
  );
  const factsOf = ({ source, index, turns }: Page): SourcePage => {
    const page = document.sources[source].pages[index];
    const dpi = page.dpi && turns % 2 === 1 ? { x: page.dpi.y, y: page.dpi.x } : page.dpi;
    const { width, height } = turnSize(page, turns);
    return { ...page, width, height, dpi };
  };
  const originals = Object.values(document.sources).map(({ file, container }) => ({
    name: file.name,
    value: container,
  }));
  const structure: StructureNode[] = [
    { name: 'Version', value: String(version ?? 'unknown') },
    ...problems.map((value) => ({ name: 'Damage', value })),
    { name: 'Export settings', value: JSON.stringify(settings ?? {}) },
    { name: 'Originals', children: originals },
    { name: 'Edits of all pages', children: [...outline(document.compose), ...outline(document.colour)] },
    ...document.pages.map(({ source, index, turns, compose, colour }, at) => ({
      name: `Page ${at + 1}`,
      value: `${document.sources[source].file.name}, page ${index + 1}`,
      children: [...outline(turns > 0 ? { turns } : {}), ...outline(compose), ...outline(colour)],
    })),
  ];
  problems.forEach((problem) => printError(`${path}: ${problem}`));
  return {
    container: 'huefax',
    pages: document.pages.map(factsOf),
    async decode(at) {
      const { source, index, turns } = document.pages[at];
      const original = await openSource(document.sources[source].file);
      const decoded = await original.decode(index).finally(() => original.close());
      return { ...decoded, raster: turnRaster(decoded.raster, turns) };
    },
    structure: () => structure,
    close: () => undefined,
  };
}
