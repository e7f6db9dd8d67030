import { type Command, Option } from 'commander';
import { withConnectionOptions } from '../client';
import { FIELD_NAMES } from '../replay/columns';
import type { ReplayOptions } from '../replay/replay';

const HELP = `
Columns with usual names (id, author, content, date, …) are found by themselves. Fields for --map:
${FIELD_NAMES.join(', ').replace(/(.{1,90})(?: |$)/g, '  $1\n')}
The posts are stored and acted on like any others. To rehearse, use a forum of its own:
  BEADLE_TOKEN=$(beadle forum create rehearsal)

Exit status: 0 if every row was moderated, 2 if some were not, 1 if it could not go on.`;

export function addReplayCommand(program: Command): void {
  const collect = (value: string, earlier: string[] = []) => [...earlier, value];
  withConnectionOptions(program.command('replay'))
    .description('send a CSV or JSON Lines export of posts through a running Beadle')
    .argument('<file>', 'the export, or - for standard input')
    .option(
      '--map <field=column>',
      'take a field from a column; repeat it, or separate pairs by commas',
      collect,
    )
    .addOption(
      new Option('--format <markup>', 'the markup of the posts').choices([
        'bbcode',
        'markdown',
        'html',
        'plain',
      ]),
    )
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2024').choices(['dmy', 'mdy']))
    .option('--encoding <name>', "the file's encoding, if it is not Unicode or Windows-1252")
    .option(
      '--id-prefix <text>',
      'put this before each id, to keep the posts apart from those already stored',
    )
    .option('--deliver', 'go ahead although the actions will be carried out on a connected forum')
    .option('--dry-run', 'print the posts as JSON Lines instead of sending them')
    .option('--json', 'print the summary as JSON')
    .addHelpText('after', HELP)
    .action(async (file: string, options: ReplayOptions) => {
      const { replay } = await import('../replay/replay.js');
      await replay(file, options);
    });
}
