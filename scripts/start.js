const fs = require('node:fs');

/** Who started this process: npm, or the shell that npm started and npm itself. */
function lineage() {
  const stat = `/proc/${process.ppid}/stat`;
  try {
    return [process.ppid, /^\d+ \((?:da)?sh\) \S (\d+)/.exec(fs.readFileSync(stat, 'utf8'))?.[1]].join();
  } catch {
    return [process.ppid, undefined].join();
  }
}

// That shell passes no signal on, so killing npm would leave Beadle running unseen, holding its port.
if (['start', 'demo'].includes(process.env.npm_lifecycle_event)) {
  const atStart = lineage();
  setInterval(() => lineage() !== atStart && process.kill(process.pid, 'SIGTERM'), 200).unref();
}

require('./ensure-ready').ensureReady();

require('../dist/cli/main');
