/** What the models read: visible text, which holds no link addresses, and the addresses it links to. */
export interface Passage {
  text: string;
  links: readonly string[];
}
