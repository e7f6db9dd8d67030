// A gardening forum that does not exist. Every host is under .example, and every name is put together from two lists.

export const BOARDS = ['vegetables', 'fruit', 'tools', 'marketplace'];

export const HANDLE_STARTS = [
  'muddy',
  'green',
  'late',
  'tiny',
  'windy',
  'rusty',
  'sunny',
  'mossy',
  'patient',
  'early',
];
export const HANDLE_ENDS = [
  'boots',
  'trowel',
  'marrow',
  'acre',
  'bramble',
  'fork',
  'shed',
  'sprout',
  'wren',
  'plot',
];

export const CROPS = [
  'tomatoes',
  'leeks',
  'broad beans',
  'raspberries',
  'courgettes',
  'pears',
  'chillies',
  'onions',
  'figs',
  'potatoes',
];

/** `%` stands for a crop. */
export const TITLES = [
  'Yellow leaves on my %',
  'When to plant out %?',
  'Best year yet for %',
  'Growing % in pots',
  'Something is eating the %',
  'Spare % to swap',
];

export const SENTENCES = [
  'My % did nothing for a month and then doubled in a week.',
  'I would wait until the nights stay above ten degrees.',
  'Have you checked under the leaves? That is where the trouble starts.',
  'We have heavy clay, so the % go into raised beds.',
  'Water deeply twice a week, and not a little every day.',
  'I lost half my % to pigeons before I gave in and netted them.',
  'A thick mulch in spring made more difference than any feed.',
  'Thanks, I will try that at the weekend and report back.',
  'The ones by the south wall are three weeks ahead of the rest.',
  'Mine looked like that last year and still gave a decent crop.',
  'I sow % in modules, because the slugs take anything sown outside.',
  'Do not prune while it is wet, or you will spread it.',
  'The neighbour swears by comfrey tea, though the smell is something else.',
  '[b]Update:[/b] the % have recovered, and the new growth looks clean.',
  'It depends a good deal on the variety. Which are you growing?',
];

export const HELPFUL_LINKS = [
  'This chart helped me with the %: https://seed-library.example/sowing-times',
  'There is a good guide at [url=https://allotment-notes.example/blight]Allotment Notes[/url].',
  'Photos of my % are at https://pictures.example/plot-14',
];

export const SPAM = [
  'Best c4sino bonus of the year!!! Claim 200 free spins at https://lucky-spins.example/join',
  'Nice post. Need cash today? Payday loans with no checks: [url=https://fast-cash.example]apply here[/url]',
  'I earn 900 a day from home with crypto signals. Message me, or see https://moon-coin.example',
  'Great % tips! By the way, cheap pills and free money at https://pharma-deals.example',
  'C A S I N O jackpot waiting for you https://lucky-spins.example/vip',
];

export const RUDE = [
  'Only an idiot would plant % in March.',
  'Did you even read the thread? What a clueless answer.',
  'Stop posting this rubbish, you muppet.',
];

export const SHOUTING = ['WHY DOES NOBODY EVER ANSWER MY QUESTIONS ABOUT THE GREENHOUSE HEATER'];

export const SELLING = [
  'Selling a box of % for cash. Pay by gift card first and I will post them.',
  'Rotavator for sale, barely used. Wire transfer only, no viewing.',
];

export const APPEALS = ['It is only a link to a planting chart.', 'I am a real person! I joined this week.'];
