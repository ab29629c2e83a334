import type { Command } from 'commander';
import type { StructureNode } from '../../codec/formats/container.ts';
import { naming } from '../engine/failure.ts';
import type { OpenSource } from '../import/source.ts';
import { passwordOption } from './arguments.ts';
import { countOf, dpiPair, printJson, printLine } from './output.ts';

interface PageDescription {
  readonly width: number;
  readonly height: number;
  /** Null where the file states none. */
  readonly dpi: [number, number] | null;
  readonly coding: string;
  readonly colour: string;
  readonly bytes: number;
  readonly repairedLines: number;
}

/** Only these codings can lose a line and go on; finding out takes decoding the page. */
const REPAIRABLE_CODINGS: readonly string[] = ['mh', 'mr', 'mmr'];

async function describePages(source: OpenSource): Promise<PageDescription[]> {
  const descriptions: PageDescription[] = [];
  for (const [index, { width, height, dpi, coding, colour, bytes }] of source.pages.entries()) {
    const mayBeRepaired = source.container !== 'pdf' && REPAIRABLE_CODINGS.includes(coding);
    const repairedLines = mayBeRepaired ? (await source.decode(index)).repairedLines : 0;
    descriptions.push({ width, height, dpi: dpi ? dpiPair(dpi) : null, coding, colour, bytes, repairedLines });
  }
  return descriptions;
}

function pageLine({ width, height, dpi, coding, colour, bytes, repairedLines }: PageDescription): string {
  const facts = [`${width} x ${height}`, dpi ? `${dpi.join(' x ')} dpi` : 'no stated resolution', coding, colour];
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

async function inspect(path: string, { password, json }: { password?: string; json?: boolean }): Promise<void> {
  const { openSource } = await import('../import/open.ts');
  const { container, pages, structure } = await naming(path, async () => {
    const source = await openSource({ path, name: path, password });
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
