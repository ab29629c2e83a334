import type { Command } from 'commander';
import type { StructureNode } from '../../codec/formats/container.ts';
import { isDocumentFile } from '../document/file/signature.ts';
import { naming } from '../engine/failure.ts';
import { assumedResolution } from '../export/layout.ts';
import { layoutRules, planExport } from '../export/plan.ts';
import type { OpenSource } from '../import/source.ts';
import { countOf } from '../words.ts';
import { passwordOption } from './arguments.ts';
import { dpiPair, printJson, printLine } from './output.ts';

interface InspectFlags {
  readonly password?: string;
  readonly json?: boolean;
}

interface PageDescription {
  readonly width: number;
  readonly height: number;
  /** Where the file states none, what `convert` takes it to be. */
  readonly dpi: [number, number];
  readonly dpiStated: boolean;
  readonly coding: string;
  readonly colour: string;
  readonly bytes: number;
  readonly repairedLines: number;
}

/** Only these codings can lose a line and go on; finding out takes decoding the page. */
const REPAIRABLE_CODINGS: readonly string[] = ['mh', 'mr', 'mmr'];

async function describePages(source: OpenSource): Promise<PageDescription[]> {
  const descriptions: PageDescription[] = [];
  for (const [index, page] of source.pages.entries()) {
    const { width, height, coding, colour, bytes } = page;
    const dpi = dpiPair(page.dpi ?? assumedResolution(page, layoutRules(planExport({ container: 'png' }), colour)));
    const mayBeRepaired = source.container !== 'pdf' && REPAIRABLE_CODINGS.includes(coding);
    const repairedLines = mayBeRepaired ? (await source.decode(index)).repairedLines : 0;
    descriptions.push({ width, height, dpi, dpiStated: page.dpi !== undefined, coding, colour, bytes, repairedLines });
  }
  return descriptions;
}

function pageLine({ width, height, dpi, dpiStated, coding, colour, bytes, repairedLines }: PageDescription): string {
  const facts = [`${width} x ${height}`, `${dpi.join(' x ')} dpi${dpiStated ? '' : ' (assumed)'}`, coding, colour];
  const repairs = repairedLines > 0 ? [`${countOf(repairedLines, 'damaged line')} repaired`] : [];
  return [...facts, countOf(bytes, 'byte'), ...repairs].join(', ');
}

function printTree(nodes: readonly StructureNode[], indent = ''): void {
  for (const { name, value, offset, length, children = [] } of nodes) {
    const place = [
      offset === undefined ? [] : `at ${offset}`,
      length === undefined ? [] : countOf(length, 'byte'),
    ].flat();
    printLine(
      `${indent}${name}${value === undefined ? '' : `: ${value}`}${place.length > 0 ? `  (${place.join(', ')})` : ''}`,
    );
    printTree(children, `${indent}  `);
  }
}

/** A list of colour values, with no pages: only `inspect` has a use for one. Returns whether the file is that. */
async function inspectBareT45(path: string, data: Uint8Array, json = false): Promise<boolean> {
  const { isT45, t45Structure, t45ValueLists } = await import('../../codec/t45/inspect.ts');
  // T.45 has no signature, so a damaged stream is known only by its name.
  if (!isT45(data) && !/\.t45$/i.test(path)) return false;
  const structure = t45Structure(data);
  if (json) {
    console.log(JSON.stringify({ container: 't45', values: t45ValueLists(data), structure }));
  } else {
    printLine(`${path}: t45`);
    printTree(structure);
  }
  return true;
}

/** Reads the file once, so that it may be a pipe. Gives nothing where it was bare T.45, and has been printed. */
async function openPages(path: string, { password, json }: InspectFlags): Promise<OpenSource | undefined> {
  if (await isDocumentFile(path)) return (await import('./inspect-document.ts')).openDocumentSource(path, password);
  const { openData, openIfLarge } = await import('../import/open.ts');
  const large = await openIfLarge({ path, name: path, password });
  if (large) return large;
  const data = await (await import('../import/read-file.ts')).readSourceFile(path);
  return (await inspectBareT45(path, data, json)) ? undefined : openData(data, password);
}

async function inspect(path: string, flags: InspectFlags): Promise<void> {
  const source = await naming(path, () => openPages(path, flags));
  if (!source) return;
  const { container } = source;
  const { pages, structure } = await naming(path, async () => ({
    pages: await describePages(source),
    structure: source.structure(),
  })).finally(() => source.close());
  if (flags.json) {
    printJson({ container, pages, structure });
    return;
  }
  printLine(`${path}: ${container}, ${countOf(pages.length, 'page')}`);
  pages.forEach((page, index) => printLine(`Page ${index + 1}: ${pageLine(page)}`));
  if (structure.length > 0) printLine('');
  printTree(structure);
}

export function addInspect(program: Command): void {
  program
    .command('inspect')
    .description("show a file's pages and structure")
    .argument('<FILE>')
    .addOption(passwordOption())
    .option('--json', 'print the result as JSON')
    .action(inspect);
}
