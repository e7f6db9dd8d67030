// A process of its own, so that the bundler's threads and memory do not outlive the build.
// React's development build must not be chosen because of how Beadle happens to be run.
process.env.NODE_ENV = 'production';

void import('vite').then(({ build }) =>
  build({
    root: 'dashboard',
    configFile: false,
    envDir: false,
    logLevel: 'error',
    // The gateway replaces this in each response.
    html: { cspNonce: 'NONCE_OF_THIS_RESPONSE' },
    build: {
      outDir: '../dist/dashboard',
      emptyOutDir: true,
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      license: { fileName: 'licences.txt' },
    },
  }),
);
