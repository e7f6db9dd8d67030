const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { build, ensureReady } = require('./ensure-ready');

// npm runs this in the middle of an install, when only a missing compiler says that more must be fetched.
if (existsSync(join(__dirname, '..', 'node_modules', 'typescript'))) build();
else ensureReady();
