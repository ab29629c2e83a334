import { access, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { HuefaxError } from '../../../codec/errors.ts';
import type { PageRecipe } from '../../engine/engine.ts';
import type { ExportSettings } from '../../export/settings.ts';
import type { FaxDesk } from '../../fax/desk.ts';
import { awaitCall, awaitTestCall } from '../../fax/inbox/answer.ts';
import { exactFilesOf, tiffOf } from '../../fax/inbox/files.ts';
import type { ReceivedFax, ReceivedPage } from '../../fax/inbox/inbox.ts';
import { codingLabel } from '../../fax/outbox/summary.ts';
import { routeLabel } from '../../fax/routes/settings.ts';
import type { TraceLine } from '../../fax/t30/call.ts';
import { traceText } from '../../fax/trace.ts';
import { stageFile, writeFileAtomically } from '../../files/atomic.ts';
import { huefaxHome } from '../../store/home.ts';
import { createWorkFolder } from '../../store/work-folder.ts';
import { countOf } from '../../words.ts';
import { settingsFrom } from '../export-options.ts';
import { readInputs } from '../inputs.ts';
import { printError, printJson, printLine, showStatus } from '../output.ts';
import { withDesk } from './session.ts';

export interface ReceiveFlags {
  readonly via: string;
  readonly output: string;
  readonly once?: boolean;
  readonly stationId?: string;
  readonly trace?: boolean;
  readonly json?: boolean;
}

interface CallSummary {
  readonly id?: string;
  readonly state: 'received' | 'partial' | 'failed';
  readonly pages: number;
  readonly coding?: string;
  readonly seconds?: number;
  readonly stationId?: string;
  readonly message?: string;
  readonly files: readonly string[];
}

/** OUT, then OUT-2 and so on: a call never replaces a file, and the caller has no say in the name. */
async function freeName(output: string): Promise<string> {
  const { dir, name, ext } = parse(output);
  for (let count = 1; ; count++) {
    const path = count === 1 ? output : join(dir, `${name}-${count}${ext}`);
    const firstPage = path.replace(/%0?(\d*)d/, (_, digits: string) => '1'.padStart(Number(digits), '0'));
    if (
      await access(firstPage).then(
        () => false,
        () => true,
      )
    )
      return path;
  }
}

async function write(
  desk: FaxDesk,
  id: string,
  pages: readonly ReceivedPage[],
  settings: ExportSettings,
  target: string,
): Promise<string[]> {
  if (settings.container === 'tiff' && !/%\d*d/.test(target)) {
    await writeFileAtomically(target, await tiffOf(desk, id, pages));
    return [target];
  }
  const work = await createWorkFolder(huefaxHome());
  try {
    const recipes: PageRecipe[] = [];
    for (const [at, { extension, data }] of (await exactFilesOf(desk, id, pages)).entries()) {
      const path = join(work.path, `${at}${extension}`);
      await writeFile(path, data);
      recipes.push(...(await readInputs(desk.engine, [path])).pages);
    }
    const coding = settings.container === 'tiff' ? 'auto' : undefined;
    return (await desk.engine.export(recipes, { ...settings, coding }, target)).files.map(({ path }) => path);
  } finally {
    work.remove();
  }
}

async function deliver(
  desk: FaxDesk,
  fax: ReceivedFax,
  settings: ExportSettings,
  target: string,
): Promise<CallSummary> {
  const { id, seconds, stationId } = fax;
  const pages = fax.pages.filter(({ condition }) => condition === 'good');
  const facts = { id, pages: pages.length, coding: pages.at(0)?.coding, seconds, stationId };
  if (pages.length === 0) return { ...facts, state: 'failed', message: fax.message, files: [] };
  const damaged = fax.pages.length - pages.length;
  if (damaged > 0) printError(`${target}: it leaves out ${countOf(damaged, 'damaged page')}, kept in the inbox`);
  try {
    const files = await write(desk, id, pages, settings, target);
    return { ...facts, state: fax.state === 'received' ? 'received' : 'partial', message: fax.message, files };
  } catch (error) {
    if (!(error instanceof HuefaxError)) throw error;
    return { ...facts, state: 'failed', message: `${error.message}. The fax is in the inbox`, files: [] };
  }
}

function tell({ state, pages, coding = '', stationId, message = '', files }: CallSummary, json: boolean): void {
  const what = `${files.join(', ')}: ${countOf(pages, 'page')}, ${codingLabel(coding)}${stationId ? `, from ${stationId}` : ''}`;
  if (state !== 'received') {
    printError(state === 'failed' ? `a call failed: ${message}` : `${what}, and then ${message}`);
    process.exitCode = 1;
  } else if (!json) printLine(what);
}

export function receive(flags: ReceiveFlags): Promise<void> {
  return withDesk(async (desk, signal) => {
    const { output, once = false, json = false } = flags;
    const settings = await settingsFrom({ output });
    const { route } = await desk.choose(flags.via);
    if (route.kind !== 'modem' && route.kind !== 'test') {
      throw new HuefaxError('usage', `Huefax cannot answer calls by ${routeLabel(route)}; use a modem`);
    }
    await (await stageFile(output)).discard();
    const stationId = flags.stationId ?? (await desk.routes.read()).sender.stationId;
    const onTrace = flags.trace ? (line: TraceLine): void => void process.stderr.write(traceText(line)) : undefined;
    const testFaxes = new Set((await desk.inbox.list()).items.map(({ id }) => id));
    const calls: CallSummary[] = [];

    while (!signal.aborted && !(once && calls.length > 0)) {
      showStatus(`Waiting for a call on ${routeLabel(route)}`);
      const call = await (
        route.kind === 'test'
          ? awaitTestCall(desk, testFaxes, signal)
          : awaitCall(desk, route, { stationId, signal, onTrace })
      ).finally(showStatus);
      if (!call) break;
      const summary: CallSummary = call.fax
        ? await deliver(desk, call.fax, settings, once ? output : await freeName(output))
        : { state: 'failed', pages: 0, message: call.failure, files: [] };
      calls.push(summary);
      tell(summary, json);
    }
    if (once && calls.length === 0) throw new HuefaxError('cancelled', 'cancelled before any call came');
    if (json) printJson(once ? calls[0] : calls);
  });
}
