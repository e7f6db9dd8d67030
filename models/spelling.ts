import { alternativesTo, twinOf, unstyled } from '../text/words/look-alikes';

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const NOT_ASCII = /.\p{M}{1,30}|\P{ASCII}/gsu;
const SMALL_CAPITALS = /[ᴀ-ᴫʙɢʜʟɴʀꜰ]/;

const STAND_INS: Record<string, string> = {
  0: 'o',
  1: 'i',
  3: 'e',
  4: 'a',
  5: 's',
  7: 't',
  '@': 'a',
  $: 's',
  '!': 'i',
};
/** Letters with a few signs among them ("sh1t", "a$$"), but no code ("x7k29") and no amount ("150p"). */
const WITH_STAND_INS = /^[$@]?[a-z]+(?:[013457@$!]{1,2}[a-z]+){0,3}[0$]{0,2}$/;

/** One spelling for the many ways to write a word: in lower case, undisguised and unstretched. */
export function plainSpelling(written: string): string {
  if (/^[a-z]+$/.test(written) && !/(.)\1\1/.test(written)) return written;
  let word = /^[ -~]*$/.test(written) ? written.toLowerCase() : inPlainLetters(written);
  if (/[^a-z]/.test(word)) {
    word = word.replace(/['’´`]/g, '');
    if (WITH_STAND_INS.test(word)) word = word.replace(/[^a-z]/g, (sign) => STAND_INS[sign] ?? sign);
    word = word.replace(/\d/g, '0');
  }
  return word.replace(/([^0])\1{2,}/gu, '$1$1');
}

/** A word of another script is left as it is, unless Latin letters show that it is a disguise. */
function inPlainLetters(written: string): string {
  const plain = written.replace(INVISIBLE, '').replace(/[’´]/g, '').replace(NOT_ASCII, unstyled);
  const isDisguised = /[a-z]/i.test(plain) || SMALL_CAPITALS.test(plain);
  const latin = plain.replace(/[\u0080-\uFFFF]/g, (letter) => {
    // A capital may have a twin that its small letter lacks: "Н" and "н". That of "І" is "I", not "l".
    const twin = [twinOf(letter.toLowerCase()), twinOf(letter)].find((one) => /^[a-z]$/.test(one));
    return twin ?? ((isDisguised && /[a-z]/.exec(alternativesTo(letter))?.[0]) || letter);
  });
  return (isDisguised || /^[ -~]*$/.test(latin) ? latin : plain).toLowerCase();
}
