import { plainSpelling } from './spelling';

/** Small, frequent words of languages in Latin script. None is everyday English, or English slang. */
const BY_LANGUAGE = {
  spanish:
    'que el los las una por para con del es muy pero como esta este esto más hola gracias todos tiene bueno buena eres soy hay también cuando donde quiero mucho',
  portuguese:
    'não uma você muito mais com meu minha isso essa esse obrigado obrigada são tem foi bom ele ela olá',
  french:
    'le les des une est et je vous nous pas qui dans sur avec très merci bonjour cette mais suis sont cest jai aux du il ça être tout',
  italian: 'che di della sono questo questa molto grazie anche perché gli ciao sei nel alla cosa tutti',
  german:
    'der das und ist nicht ich ein eine einen mit für auf sehr danke auch sie wir bist sich aber wie zu von dem sind habe kann guten noch nur',
  dutch: 'het een niet ik zijn voor maar ook heb dit deze naar heel bedankt wel jij hij nog geen',
  scandinavian:
    'och og att jag jeg det är inte ikke som på til för har tack takk mycket meget hej hvad hva ett',
  finnish: 'ja ei että olen mutta tämä kiitos hyvä minä ovat oli kuin myös',
  polish: 'nie jest się że jak ale bardzo dziękuję czy tego jestem mnie tylko dla przez',
  czech: 'jsem jsou ale není děkuji velmi jako když toto tak také',
  southSlavic: 'što nije hvala ovo kako sam ali vrlo koji ima',
  romanian: 'și este sunt foarte pentru mulțumesc acest această nu cu să',
  hungarian: 'az egy hogy nem nagyon köszönöm csak vagy ez meg',
  turkish: 'bir bu ve çok için değil teşekkürler ama ne daha gibi güzel merhaba',
  indonesian:
    'yang ini itu tidak saya kamu aku dengan untuk ada sangat terima kasih dari bisa sudah banget juga apa',
  tagalog: 'ang ng mga ako hindi ko sa ito salamat naman lang talaga siya',
  vietnamese: 'không của và tôi được này rất những một người cảm',
  swahili: 'kwa sana katika asante hii kwamba lakini habari mimi wewe',
  hindi: 'hai hain nahi kya bahut aap mujhe yeh aur mein kaise',
};

export const FOREIGN_WORDS = new Set(
  Object.values(BY_LANGUAGE).flatMap((words) => words.split(' ').map(plainSpelling)),
);
