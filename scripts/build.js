require('./ensure-ready').build();
