import type { Term } from './terms';

/**
 * Words that play the same part in an appeal or a quarrel, so that "my channel" teaches something about
 * "our shop", and "you idiot" about "u cretin".
 * The groups carry no verdict: what each is worth, alone and beside another, is learnt.
 */
const GROUPS = {
  owner: 'my our',
  speaker: 'i im ive we',
  beneficiary: 'me us',
  reader: 'you your youre u ur',
  crowd: 'guys everyone everybody anyone people hey hi hello',
  plea: 'please pleas plz pls help support appreciate thanks thank chance',
  look: 'check visit click watch look see view listen search google type go come try read',
  enlist:
    'subscribe subscribed subscribing subscriber subscribers sub subs follow followers add join register ' +
    'signup share vote donate download order buy call text txt contact reply',
  approve: 'like likes thumb thumbs upvote',
  outlet: 'channel page site website blog profile link links playlist shop store app stream account group',
  work: 'video videos vid vids song songs music track tracks cover covers remix mixtape album content',
  network:
    'facebook fb twitter instagram ig youtube soundcloud twitch tumblr telegram whatsapp tiktok discord skype snapchat',
  money:
    'money cash earn earning income paid pay profit dollars bucks bitcoin crypto paypal loan loans casino jackpot betting forex $ £ €',
  offer: 'free win won prize gift giveaway bonus offer discount cheap deal promo guaranteed claim',
  novelty: 'new newest latest',
  pointer: 'this these here',
  name:
    'idiot idiots moron morons imbecile imbeciles cretin fool fools loser losers jerk jerks clown clowns dumbass jackass ' +
    'asshole assholes arsehole bastard bastards prick pricks dick dickhead douche douchebag twat wanker tosser cunt cunts ' +
    'bitch bitches whore whores slut sluts skank scum scumbag scumbags creep pervert psycho lunatic lunatics freak coward ' +
    'cowards hypocrite hypocrites liar liars traitor traitors bigot bigots nazi nazis fascist pig pigs retard retards ' +
    'dimwit halfwit nitwit buffoon degenerate parasite parasites vermin troll trolls thug thugs crook crooks motherfucker fucker',
  slight:
    'stupid stupidity dumb dumbest idiotic moronic ignorant brainless clueless retarded pathetic worthless useless ' +
    'incompetent arrogant delusional deranged insane ugly fat disgusting vile filthy despicable evil corrupt racist ' +
    'spineless childish obnoxious pompous illiterate sick nasty',
  scorn:
    'hate hates suck sucks garbage trash rubbish nonsense ridiculous absurd lame silly shame disgrace lies lying ' +
    'shut stfu gtfo',
  oath:
    'fuck fucks fucked fucking fuckin fck fuk fking wtf shit shits shitty bullshit crap crappy damn damned dammit goddamn ' +
    'ass arse piss pissed bollocks hell screw',
  sex:
    'sex sexy sexual porn porno pornography nude nudes naked horny erotic orgasm cum semen penis cock cocks vagina pussy ' +
    'clit tits boobs breasts nipples anal anus blowjob masturbate masturbating masturbation dildo erection moan moaned',
  harm:
    'kill killed killing murder murdered die dead death shoot stab strangle choke hang lynch rape raped torture slaughter ' +
    'exterminate bomb burn rot punch hurt destroy kills murders murdering dies died dying shooting shot stabbed beat ' +
    'beaten beating slit throat gun guns bullet knife blood bleed corpse execute executed hanged massacre violence smash',
  warmth:
    'love loved lovely great awesome amazing beautiful wonderful excellent brilliant nice glad happy congratulations ' +
    'congrats enjoy enjoyed favorite favourite proud welcome cheers sorry',
};

const GROUP_OF = new Map(
  Object.entries(GROUPS).flatMap(([group, words]) => words.split(' ').map((word) => [word, group] as const)),
);

const MISSPELT_SUBSCRIBE = /^su[bsc]{2,4}ri/;

export function cueOf({ kind, plain }: Term): string | undefined {
  if (kind === 'address') return 'outlet';
  return GROUP_OF.get(plain) ?? (MISSPELT_SUBSCRIBE.test(plain) ? 'enlist' : undefined);
}
