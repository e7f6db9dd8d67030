import { sigmoid } from './linear-model';
import type { ModelName } from './names';
import type { TabledModel, Tables } from './table';
import type { PartName } from './weights-file';
import type { Window } from './windows';

/** What one linear model made of a passage's strongest window. */
export interface Opinion {
  model: TabledModel;
  window: Window;
  logit: number;
  /** How far the judgement follows this opinion, from 0 to 1. */
  say: number;
}

export interface Judgement {
  logit: number;
  opinions: Opinion[];
}

/** What is left of an appeal's score when the text reads like any forum post. */
const BENEFIT_OF_DOUBT = 0.1;
/** Log-odds level off here. Surer than this, a model could not be corrected. */
const SUREST = 7;

export function judge(name: ModelName, windows: readonly Window[], { models }: Tables): Judgement {
  const opinionOf = (part: PartName): Opinion => {
    const model = models[part];
    if (!model) throw new Error(`These weights have no ${part} model.`);
    return windows
      .map((window) => ({
        model,
        window,
        logit: model.bias + window.scale * (model.unit * window.total(model.table)),
        say: 1,
      }))
      .reduce((best, opinion) => (opinion.logit > best.logit ? opinion : best));
  };
  const own = opinionOf(name);
  const { logit, opinions } =
    name === 'spam' ? agreement(opinionOf('appeal'), own) : { logit: own.logit, opinions: [own] };
  return { logit: SUREST * Math.tanh(logit / SUREST), opinions };
}

/**
 * Spam both makes an appeal and is unlike a forum's talk. One model for both would let a spammer's
 * ordinary words hide the appeal, or else take a member's recommendation for one.
 */
function agreement(appeal: Opinion, unlike: Opinion): Judgement {
  const chanceOf = ({ logit }: Opinion) => sigmoid(Math.max(-20, Math.min(20, logit)));
  const [appeals, isUnlike] = [chanceOf(appeal), chanceOf(unlike)];
  const kept = BENEFIT_OF_DOUBT + (1 - BENEFIT_OF_DOUBT) * isUnlike;
  const score = appeals * kept;
  // Each say is the slope of the joint log-odds by that model's.
  return {
    logit: Math.log(score / (1 - score)),
    opinions: [
      { ...appeal, say: (1 - appeals) / (1 - score) },
      { ...unlike, say: ((1 - BENEFIT_OF_DOUBT) * isUnlike * (1 - isUnlike)) / (kept * (1 - score)) },
    ],
  };
}
