import type { Command } from 'commander';
import { HuefaxError } from '../../codec/errors.ts';
import type { StructureNode } from '../../codec/formats/container.ts';
import { HEADER_BYTES } from '../../codec/t45/model.ts';
import { readT45Header } from '../../codec/t45/read.ts';
import { isDocumentFile } from '../document/file/signature.ts';
import { naming } from '../engine/failure.ts';
import { assumedResolution } from '../export/layout.ts';
import { layoutRules, planExport } from '../export/plan.ts';
import type { OpenSource } from '../import/source.ts';
import { passwordOption } from './arguments.ts';
import { countOf, dpiPair, printJson, printLine } from './output.ts';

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

/** The signature of any other format fails this, which spares reading the file twice. */
function mayBeginT45(head: Uint8Array): boolean {
  try {
    readT45Header(head);
    return true;
  } catch (error) {
    if (error instanceof HuefaxError) return false;
    throw error;
  }
}

/** A list of colour values, with no pages: only `inspect` has a use for one. Returns whether the file is that. */
async function inspectBareT45(path: string, json = false): Promise<boolean> {
  const { readHeadOfLarge, readSourceFile } = await import('../import/read-file.ts');
  const { isT45, t45Structure, t45ValueLists } = await import('../../codec/t45/inspect.ts');
  // T.45 has no signature, so a damaged stream is known only by its name.
  const isNamedSo = /\.t45$/i.test(path);
  const head = await readHeadOfLarge(path, HEADER_BYTES, HEADER_BYTES);
  if (head && !isNamedSo && !mayBeginT45(head)) return false;
  const data = await readSourceFile(path);
  if (!isNamedSo && !isT45(data)) return false;
  const structure = t45Structure(data);
  if (json) {
    console.log(JSON.stringify({ container: 't45', values: t45ValueLists(data), structure }));
  } else {
    printLine(`${path}: t45`);
    printTree(structure);
  }
  return true;
}

async function inspect(path: string, { password, json }: { password?: string; json?: boolean }): Promise<void> {
  if (await naming(path, () => inspectBareT45(path, json))) return;
  const { openSource } = await import('../import/open.ts');
  const { container, pages, structure } = await naming(path, async () => {
    const source = (await isDocumentFile(path))
      ? await (await import('./inspect-document.ts')).openDocumentSource(path, password)
      : await openSource({ path, name: path, password });
    try {
      return { container: source.container, pages: await describePages(source), structure: source.structure() };
    } finally {
      source.close();
    }
  });
  if (json) {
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
