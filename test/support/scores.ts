import { eventually } from './eventually';

const VALUE = '{ name value reason source matches { field text weight } }';

export const CORRECT = `mutation ($id: ID!, $attribute: String!, $value: Float) {
  correctScore(inspectionId: $id, attribute: $attribute, value: $value) { id }
}`;

export async function scoreOf(client, id, attribute) {
  const { scores } = await client.ask(
    `query ($id: ID!) { inspection(id: $id) { scores {
      attribute correctable logged ${VALUE} current ${VALUE} correction { value fromDecision unsent actor { name } } } } }`,
    { id },
  );
  return scores.find((score) => score.attribute === attribute);
}

/** The models by attribute, once they have learned all that there is to learn. */
export const learned = (forum) =>
  eventually(async () => {
    const models = await forum.ask('{ localModels { attribute version lessons learning } }');
    expect(models.filter(({ learning }) => learning)).toEqual([]);
    return Object.fromEntries(models.map((model) => [model.attribute, model]));
  });
