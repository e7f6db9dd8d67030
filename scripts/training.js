require('./ensure-ready').ensureReady(['server']);

require('../dist/training/main');
