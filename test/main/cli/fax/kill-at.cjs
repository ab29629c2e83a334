// Preloaded into the command. Kills it as it begins its Nth piece of work on a file or a socket, which is a moment
// that does not depend on how busy the machine is. Without an N it reports how many there were.
const { createHook } = process.getBuiltinModule('node:async_hooks');
const { isMainThread } = process.getBuiltinModule('node:worker_threads');

if (isMainThread) {
  let count = 0;
  createHook({
    init(_id, type) {
      if (/^(FSREQ|FILEHANDLECLOSE|WRITEWRAP|TCPCONNECT)/.test(type) && ++count === Number(process.env.KILL_AT)) {
        process.kill(process.pid, 'SIGKILL');
      }
    },
  }).enable();
  process.on('exit', () => process.stderr.write(`moments: ${count}\n`));
}
