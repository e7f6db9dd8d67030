// The compiler types an unknown field as `unknown` and says nothing, so operations are validated here.
const fs = require('node:fs');
const { join, relative } = require('node:path');
const { concatAST, NoUnusedFragmentsRule, parse, Source, specifiedRules, validate } = require('graphql');
const { publicSchema } = require('./operations');

const root = join(__dirname, '..');
const folder = process.argv[2] ?? join(root, 'dashboard', 'src');

function documentsIn(file) {
  const code = fs.readFileSync(file, 'utf8');
  return Array.from(code.matchAll(/\bgraphql\(\s*`([^`]*)`/dg), ({ 1: body, indices }) => {
    const line = code.slice(0, indices[1][0]).split('\n').length;
    return parse(new Source(body, relative(root, file), { line, column: 1 }));
  });
}

const documents = fs
  .readdirSync(folder, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .flatMap((name) => documentsIn(join(folder, name)));

// As one document, so that names are unique too: they key the dashboard's cache.
const errors = validate(
  publicSchema(fs.readFileSync(join(root, 'schema', 'supergraph.graphql'), 'utf8')),
  concatAST(documents),
  specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule),
);
for (const error of errors) console.error(`${error}\n`);
if (errors.length > 0) process.exitCode = 1;
else console.log(`The dashboard's ${documents.length} documents fit the schema.`);
