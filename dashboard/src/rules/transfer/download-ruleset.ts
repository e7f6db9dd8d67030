import { download } from '../../components/download';

export const downloadRuleset = (source: string, name: string) =>
  download(`rules-${name}.jsonc`, 'application/json', source);
