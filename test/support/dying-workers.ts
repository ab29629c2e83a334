import { onTestFinished, vi } from 'vitest';
import { HuefaxError } from '../../codec/errors.ts';
import { Pool } from '../../main/engine/pool.ts';

/** The next `times` runs of a task end as they do when their worker dies. The pool's own test kills a real one. */
export function killWorkerIn(task: string, times = 1) {
  const { run } = Pool.prototype;
  const spy = vi.spyOn(Pool.prototype, 'run').mockImplementation(function (name, ...rest) {
    if (name !== task || times-- <= 0) return run.call(this, name, ...rest);
    return Promise.reject(
      new HuefaxError('internal', 'the worker stopped (status 1); nothing was changed, so try again'),
    );
  });
  onTestFinished(() => spy.mockRestore());
}
