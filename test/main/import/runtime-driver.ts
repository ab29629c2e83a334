import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { openSource } from '../../../main/import/open.ts';

// Bundled and run as a program of its own: `driver once|long FILE...`. It prints one line of JSON.

async function decodeAll(paths: string[], afterPage = () => {}) {
  const sizes: string[] = [];
  for (const path of paths) {
    try {
      const source = await openSource({ path, name: path });
      for (let i = 0; i < source.pages.length; i++) {
        const { raster } = await source.decode(i, { width: 300, height: 400 });
        sizes.push(`${source.container} ${raster.width}`);
        afterPage();
      }
      source.close();
    } catch (error) {
      sizes.push((error as { code: string }).code);
    }
  }
  return sizes;
}

async function inBothThreads(paths: string[]) {
  const main = await decodeAll(paths);
  const worker = new Worker(process.argv[1], { workerData: paths });
  const [inWorker] = await once(worker, 'message');
  // It is by now in the middle of its second round.
  await new Promise((resolve) => setTimeout(resolve, 50));
  await worker.terminate();
  return { main, inWorker };
}

async function memoryByPage(paths: string[]) {
  const megabytes: number[] = [];
  await decodeAll(paths, () => {
    if (megabytes.length % 10 === 0) globalThis.gc?.();
    megabytes.push(process.memoryUsage.rss() / 1e6);
  });
  return megabytes;
}

async function run() {
  while (!isMainThread) parentPort?.postMessage(await decodeAll(workerData));
  const [mode, ...paths] = process.argv.slice(2);
  console.log(JSON.stringify(await (mode === 'long' ? memoryByPage : inBothThreads)(paths)));
}

void run();
