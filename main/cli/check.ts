import { Option, type Command } from 'commander';
import { CHECK_PROFILES, type CheckProfile } from '../../codec/formats/options.ts';
import { naming } from '../engine/failure.ts';
import { countOf, printJson, printLine } from './output.ts';

async function check(path: string, { profile, json }: { profile?: CheckProfile; json?: boolean }): Promise<void> {
  const { checkFile } = await import('../../codec/formats/check.ts');
  const { readSourceFile } = await import('../import/read-file.ts');
  const { container, findings } = await naming(path, async () => checkFile(await readSourceFile(path), profile));
  if (findings.length > 0) process.exitCode = 1;
  if (json) {
    printJson({ container, profile: profile ?? null, findings });
    return;
  }
  for (const { clause, message, page } of findings) {
    printLine(`${clause}: ${page === undefined ? '' : `page ${page}: `}${message}`);
  }
  const verdict = findings.length === 0 ? 'no rule broken' : `${countOf(findings.length, 'rule')} broken`;
  printLine(`${path}: ${container}${profile ? `, profile ${profile}` : ''}, ${verdict}`);
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('list each rule of its standard that a fax file breaks; exit 1 if there is any')
    .argument('<FILE>')
    .addOption(
      new Option('--profile <P>', 'a TIFF-FX profile to hold it to (default: the one it declares)').choices(
        CHECK_PROFILES,
      ),
    )
    .option('--json', 'print the result as JSON')
    .action(check);
}
