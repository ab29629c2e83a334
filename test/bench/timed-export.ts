import { codeSheets, wrapPages } from '../../main/export/code-page.ts';
import { planExport } from '../../main/export/plan.ts';
import { isFinished, preparePage } from '../../main/export/prepare.ts';
import { renderedPage } from '../support/rendered.ts';

/** From pixels to the file's bytes. CPU time of all threads, with the kernel's, since fresh memory costs there. */
export async function timeExport(content, settings) {
  const plan = planExport({ ...settings, paper: 'keep' });
  const before = process.cpuUsage();
  const prepared = await preparePage(renderedPage(content), plan);
  const [{ coded }] = isFinished(prepared) ? [prepared] : await codeSheets([prepared], plan);
  await wrapPages([coded], plan);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
