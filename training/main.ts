import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { LocalModels } from '../models/local-models';
import { encodeWeights, WEIGHTS_FILE } from '../models/weights-file';
import { readCorpus } from './data/corpus';
import { DataError } from './data/files';
import { evaluate } from './evaluation/evaluate';
import { train } from './train';

async function main([command, folder, ...rest]: string[]): Promise<void> {
  if (!folder || folder.startsWith('-') || rest.length > 0) {
    throw new DataError(
      `Usage: npm run ${command} -- <folder>\ndocs/model-card.md lists the files that the folder must hold.`,
    );
  }
  // npm runs scripts in the package's folder, wherever it was called.
  const corpus = readCorpus(resolve(process.env.INIT_CWD ?? '', folder));
  if (command === 'train') {
    writeFileSync(WEIGHTS_FILE, encodeWeights(train(corpus)));
    console.log(`Wrote version ${LocalModels.load().version} to ${WEIGHTS_FILE}.`);
    return;
  }
  const shipped = LocalModels.load();
  console.log(`The shipped weights are version ${shipped.version}.\n`);
  for await (const table of evaluate(corpus, shipped)) console.log(table);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof DataError ? error.message : error);
  process.exitCode = 1;
});
