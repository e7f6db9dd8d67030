require('./ensure-ready').ensureReady(['server']);

require('../dist/bench/main');
