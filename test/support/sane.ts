import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, type TestContext } from 'vitest';
import { needs, run, shared } from './outside.ts';
import { scratchFolder } from './scratch.ts';

/** Variables under which the real scanimage knows only SANE's `test` and `pnm` back ends, and any simulator's URL. */
export function saneSandbox(context: TestContext, ...url: string[]) {
  needs(context, 'scanimage', shared('tools/sane-sandbox'));
  const folder = Buffer.from(run(shared('tools/sane-sandbox'), url))
    .toString()
    .trim();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return { SANE_CONFIG_DIR: folder };
}

/**
 * A shell script in scanimage's place, for what the `test` back end cannot do. It prints `listing` for the options.
 * Otherwise it runs `script`, in which `page N` delivers a small page.
 */
export function mockScanimage(listing: string, script = '') {
  const folder = scratchFolder();
  const program = join(folder, 'scanimage');
  writeFileSync(join(folder, 'listing'), listing);
  const text = `#!/bin/sh
here=$(dirname "$0")
echo "$*" >> "$here/calls"
for argument; do
  case $argument in
    --all-options) cat "$here/listing"; exit ;;
    --batch=*) pattern=\${argument#--batch=} ;;
  esac
done
page() { name=$(printf "$pattern" "$1"); printf 'P5\\n2 1\\n255\\n%s%s' "$1" "$1" > "$name"; echo "$name"; }
${script}
`;
  writeFileSync(program, text, { mode: 0o755 });
  return { program, folder, calls: () => readFileSync(join(folder, 'calls'), 'utf8').trim().split('\n') };
}
