import { graphql, type ResultOf } from '../api/graphql';

/** An attribute's value, with where it is from and the text that led to it. */
export const MeasuredFragment = graphql(`
  fragment Measured on AttributeValue {
    name
    value
    reason
    source
    matches {
      field
      start
      end
      text
      weight
    }
  }
`);

export type Measured = ResultOf<typeof MeasuredFragment>;
