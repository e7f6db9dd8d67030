import { Group, NativeSelect } from '@mantine/core';
import { type ContentType, findAttribute } from '../language/catalogue';
import { changeAttribute, changeOperator } from '../language/changes';
import { EVERY_OPERATOR, operatorWords } from '../language/operators';
import type { Rule } from '../language/parts';
import { attributeWords } from '../language/wording';
import classes from '../rules.module.css';
import type { Path } from '../source/tree';
import { AttributeOptions } from './attribute-options';
import { useFormTools } from './form-context';
import { DescribedSelect } from './inputs/described-select';
import { ReferenceField } from './reference-field';

export function RuleFields({ path, rule, type }: { path: Path; rule: Rule; type: ContentType }) {
  const { edit } = useFormTools();
  const attribute = findAttribute(type, rule.attribute);
  const fitting = EVERY_OPERATOR.filter((operator) => attribute?.operators.includes(operator) ?? true);
  return (
    <>
      <Group gap={6} align="flex-start">
        <DescribedSelect
          aria-label="Attribute"
          className={classes.attribute}
          choices={type.attributes}
          words={attributeWords}
          value={attribute?.name ?? rule.attribute}
          onChange={(next) => edit(changeAttribute(path, attribute, next))}
        />
        <NativeSelect
          aria-label="Comparison"
          data={[...new Set([...fitting, rule.operator])].map((value) => ({
            value,
            label: operatorWords(value),
          }))}
          value={rule.operator}
          onChange={({ currentTarget }) => edit(changeOperator(path, rule, currentTarget.value))}
        />
        <ReferenceField path={[...path, 2]} rule={rule} type={attribute?.type} />
      </Group>
      {attribute && <AttributeOptions path={path} rule={rule} attribute={attribute} type={type} />}
    </>
  );
}
