import type { CallOptions, Engine } from '../../engine/engine.ts';
import type { LinePreview } from '../../engine/fax-tasks.ts';
import type { TaskInput, TaskName } from '../../engine/tasks.ts';
import type { PageForms } from '../../fax/pages/forms.ts';
import { SharedWork } from '../shared-work.ts';

const CACHE_BYTES = 64 * 2 ** 20;

/** A page's colour forms take seconds. With this engine, Send takes those that a preview has made or is making. */
export function reusingForms(engine: Engine): Engine {
  const kept = new SharedWork<PageForms>(CACHE_BYTES, ({ forms }) =>
    forms.reduce((sum, { file }) => sum + file.length, 0),
  );
  // Shared only while they run, since their pictures are large.
  const previews = new SharedWork<LinePreview>(0, () => 1);

  async function preview(
    input: TaskInput<'linePreview'>,
    call: CallOptions,
    caller: AbortSignal,
  ): Promise<LinePreview> {
    const key = JSON.stringify(input);
    const join = (waiter: AbortSignal): Promise<LinePreview> =>
      previews.get(key, waiter, (signal) => engine.run('linePreview', input, { ...call, signal }));
    const keeping = kept.get(key, caller, (signal) => join(signal).then(({ forms, notes }) => ({ forms, notes })));
    return (await Promise.all([join(caller), keeping]))[0];
  }

  function run(name: TaskName, input: never, call: CallOptions = {}): Promise<unknown> {
    const { signal: caller = new AbortController().signal } = call;
    if (name === 'linePreview') return preview(input, call, caller);
    if (name !== 'lineForms') return engine.run(name, input, call);
    return kept.get(JSON.stringify(input), caller, (signal) => engine.run(name, input, { ...call, signal }));
  }

  return { ...engine, run: run as Engine['run'] };
}
