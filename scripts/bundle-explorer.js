// A process of its own, because esbuild's helper lives as long as whatever loaded it.
require('esbuild').buildSync({
  entryPoints: ['explorer/main.tsx', 'explorer/index.html'],
  loader: { '.html': 'copy' },
  outdir: 'dist/explorer',
  bundle: true,
  minify: true,
  format: 'esm',
  logLevel: 'error',
});
