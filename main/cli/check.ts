import { InvalidArgumentError, Option, type Command } from 'commander';
import { CHECK_PROFILES, type CheckProfile } from '../../codec/formats/options.ts';
import { naming } from '../engine/failure.ts';
import { countOf } from '../words.ts';
import { printJson, printLine } from './output.ts';

function parseProfile(text: string): CheckProfile {
  const profile = CHECK_PROFILES.find((known) => String(known) === text.toUpperCase());
  if (profile === undefined) throw new InvalidArgumentError(`Give one of ${CHECK_PROFILES.join(', ')}.`);
  return profile;
}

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
      new Option(
        '--profile <P>',
        `${CHECK_PROFILES.join(', ')}: a letter for TIFF-FX, a number for JBIG2 (default: the one it declares)`,
      ).argParser(parseProfile),
    )
    .option('--json', 'print the result as JSON')
    .action(check);
}
