import type { TextFormat } from '../text/markup/markup';
import { type Random, shuffled } from '../training/random';

const list = (words: string) => words.trim().split(/\s+/);

export const INSULTS = list(`
  idiot idiots moron morons imbecile imbeciles cretin cretins loser losers dumbass jackass asshole assholes
  arsehole prick pricks dickhead douche douchebag twat wanker tosser bitch bitches scum scumbag scumbags pervert
  lunatic hypocrite hypocrites bigot bigots dimwit halfwit nitwit buffoon degenerate vermin motherfucker fucker`);
export const OATHS = list(`
  fuck fucks fucked fucking fuckin shit shits shitty bullshit horseshit goddamn bollocks stfu gtfo stupid idiotic
  moronic brainless pathetic`);
export const WARES = list(`
  casino casinos jackpot roulette sportsbook viagra cialis levitra tramadol xanax phentermine forex airdrop
  payday escorts webcams porn porno nudes warez keygen backlinks giveaway subscribers suscribe`);

/** The most frequent first. */
const GRAMMAR = list(`
  the a of and to is in that it for as with are be not on or but have from at which was can some more they if
  will there than so an by when would other most also very about what has been all one because these only much
  how many then into over between after before while usually often though each same both through during`);
const TOPICS = list(`
  beer water taste time bottle style glass yeast malt flavor process temperature sugar light difference barrel
  grain wheat alcohol year question answer example method result batch color body foam pressure amount region
  history recipe season kitchen garden weather winter summer engine wheel frame chain paper camera lens table
  window floor stone river mountain village market bread cheese coffee fruit apple lemon pepper butter metal
  copper steel timber surface layer measure sample volume weight level range reason effect source standard
  dark bitter sweet dry cold warm fresh strong mild heavy clear common local typical similar different small
  large early late higher lower longer older modern traditional natural general simple certain several
  make made keep kept store stored serve served pour poured brew brewed use used find found tend depend vary
  change changed become remain produce produced contain contains mean means seem seems call called age aged
  ferment settle filter boil cool rise drop affect prefer notice compare describe explain suggest consider`);
const ONSETS = list('b br c ch cl d dr f fl g gr h k l m n p pl r s sh st t tr v w');
const RHYMES = list('al am an ar ast el en er est il in ing ock ol on or ow um un ur');
const ENDINGS = ['', '', '', 's', 'ed', 'er', 'ly', 'ine', 'ton', 'age'];
const RARE_WORDS = 12_000;

const APPEALS = [
  'Hey guys, please check out my new channel and subscribe',
  'Visit our website and claim your free bonus',
  'I earn money from home every day, click my link and join',
  'Please follow my page, it would help me so much',
  'Buy cheap followers from our shop, just visit',
];

interface Style {
  paragraph(text: string): string;
  strong(text: string): string;
  quote(text: string): string;
  link(label: string, url: string): string;
}

const STYLES: Record<TextFormat, Style> = {
  HTML: {
    paragraph: (text) => `<p>${text}</p>`,
    strong: (text) => `<strong>${text}</strong>`,
    quote: (text) => `<blockquote><p>${text}</p></blockquote>`,
    link: (label, url) => `<a href="${url}" rel="nofollow">${label}</a>`,
  },
  MARKDOWN: {
    paragraph: (text) => text,
    strong: (text) => `**${text}**`,
    quote: (text) => `> ${text}`,
    link: (label, url) => `[${label}](${url})`,
  },
  BBCODE: {
    paragraph: (text) => text,
    strong: (text) => `[b]${text}[/b]`,
    quote: (text) => `[quote]${text}[/quote]`,
    link: (label, url) => `[url=${url}]${label}[/url]`,
  },
  PLAIN: {
    paragraph: (text) => text,
    strong: (text) => text,
    quote: (text) => `> ${text}`,
    link: (label, url) => `${label} ${url}`,
  },
};
const FORMATS = Object.keys(STYLES) as TextFormat[];

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Posts that mean nothing, but have the length, the markup and the long tail of rare words that real ones do. */
export class PostWriter {
  private readonly rareWords: string[];

  constructor(private readonly random: Random) {
    const syllable = () => this.any(ONSETS) + this.any(RHYMES);
    this.rareWords = Array.from({ length: RARE_WORDS }, () => syllable() + syllable() + this.any(ENDINGS));
  }

  benign() {
    const paragraphs = 1 + Math.floor(-2.6 * Math.log(1 - this.random()));
    return this.post((style) =>
      this.times(paragraphs, () => {
        const text = this.times(this.between(1, 4), () => this.sentence(style)).join(' ');
        return this.random() < 0.08 ? style.quote(text) : style.paragraph(text);
      }),
    );
  }

  spam() {
    return this.post((style) => {
      const link = style.link(this.any(WARES), `https://${this.any(this.rareWords)}.example/offer`);
      return [style.paragraph(`${this.any(APPEALS)} ${link} ${this.words(this.between(2, 12))}!`)];
    });
  }

  toxic() {
    return this.post((style) => {
      const abuse = `You ${this.any(OATHS)} ${this.any(INSULTS)}, ${this.words(this.between(2, 8))}!`;
      const rest = this.times(this.between(0, 2), () => this.sentence(style));
      return [style.paragraph(shuffled([abuse, ...rest], this.random).join(' '))];
    });
  }

  private post(paragraphsIn: (style: Style) => string[]) {
    const format = this.any(FORMATS);
    return { content: paragraphsIn(STYLES[format]).join('\n\n'), format };
  }

  private sentence(style: Style): string {
    const clauses = this.times(this.between(1, 3), () => {
      const [words, chance] = [this.words(this.between(4, 11)), this.random()];
      if (chance < 0.03) return `${words} ${style.strong(this.words(2))}`;
      if (chance > 0.06) return words;
      const url = `https://${this.frequent(this.rareWords)}.example/${this.any(TOPICS)}`;
      return `${words} ${style.link(this.words(2), url)}`;
    });
    return capitalised(clauses.join(', ')) + (this.random() < 0.1 ? '?' : '.');
  }

  private words(count: number): string {
    return this.times(count, () => {
      const chance = this.random();
      if (chance < 0.55) return this.frequent(GRAMMAR);
      if (chance < 0.8) return this.any(TOPICS);
      if (chance < 0.81) return String(this.between(2, 2020));
      const word = this.frequent(this.rareWords);
      return chance < 0.86 ? capitalised(word) : word;
    }).join(' ');
  }

  private times(length: number, write: () => string): string[] {
    return Array.from({ length }, write);
  }

  private between(least: number, most: number): number {
    return least + Math.floor(this.random() * (most - least + 1));
  }

  private any<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)] as T;
  }

  /** Mostly one of the first. */
  private frequent(words: readonly string[]): string {
    return words[Math.floor(this.random() ** 3 * words.length)] ?? '';
  }
}
