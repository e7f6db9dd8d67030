import 'reflect-metadata';
import { Arg, Field, ObjectType, Query, registerEnumType, Resolver } from 'type-graphql';
import { ApiError } from '../../../platform/errors';
import { ADMIN_ONLY, Allow } from '../../../platform/graphql/access';
import { checkLimit, LIMITS } from '../../../platform/limits';
import { type Conversion as Converted, printJson } from '../../../rules/import/conversion';
import { convertFlarum } from '../../../rules/import/flarum';
import { convertWedge } from '../../../rules/import/wedge';
import { convertDiscourse, convertWordList } from '../../../rules/import/word-lists';
import { LIST_NAME } from '../../../rules/read/read-lists';
import { Diagnostic } from './diagnostic.types';

enum RuleFormat {
  WEDGE = 'WEDGE',
  FLARUM = 'FLARUM',
  WORD_LIST = 'WORD_LIST',
  DISCOURSE = 'DISCOURSE',
}

registerEnumType(RuleFormat, {
  name: 'RuleFormat',
  description: 'What rules can be converted from.',
  valuesConfig: {
    WEDGE: { description: "The XML of Wedge's moderation filters." },
    FLARUM: { description: "The criteria of Flarum's Auto Moderator, as JSON." },
    WORD_LIST: { description: 'One word or phrase a line.' },
    DISCOURSE: { description: "Discourse's watched words, as CSV." },
  },
});

const CONVERTERS: Record<RuleFormat, (source: string, listName: string) => Converted> = {
  WEDGE: convertWedge,
  FLARUM: convertFlarum,
  WORD_LIST: convertWordList,
  DISCOURSE: convertDiscourse,
};

@ObjectType({ simpleResolvers: true, description: "Another system's rules as a Beadle ruleset." })
class Conversion {
  @Field(() => String, {
    nullable: true,
    description: 'Its source. Null if an error stopped the conversion.',
  })
  ruleset!: string | null;

  @Field(() => [Diagnostic], {
    description: 'Whatever could not be carried over, with its place in what was converted.',
  })
  diagnostics!: Diagnostic[];
}

@Resolver()
export class ConvertResolver {
  @Allow(ADMIN_ONLY)
  @Query(() => Conversion, {
    description:
      'Converts rules or words. It stores nothing, and never makes a conditional broader than it was.',
  })
  convertRules(
    @Arg('format', () => RuleFormat, { description: 'What the source is.' }) format: RuleFormat,
    @Arg('source', () => String, { description: 'The text to convert.' }) source: string,
    @Arg('listName', () => String, {
      nullable: true,
      description: 'For words: the name of their list. By default, `imported`.',
    })
    listName?: string | null,
  ): Conversion {
    checkLimit('The source', source.length, LIMITS.rulesetLength, 'characters');
    const name = listName ?? 'imported';
    if (!LIST_NAME.test(name))
      throw new ApiError(
        'BAD_USER_INPUT',
        "A list's name has up to 64 letters, digits, hyphens and underscores.",
      );
    const { document, diagnostics } = CONVERTERS[format](source.replace(/^\uFEFF/, ''), name);
    return { ruleset: document === null ? null : `${printJson(document)}\n`, diagnostics };
  }
}
