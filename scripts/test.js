require('./ensure-ready').ensureReady();

void require('jest').run(process.argv.slice(2));
