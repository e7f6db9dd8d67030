import { Input, TextInput } from '@mantine/core';
import type { SettingDefinition } from '../language/catalogue';
import { capitalised, spellOut } from '../language/wording';
import classes from '../rules.module.css';
import { textIn } from '../source/tree';
import { DurationField } from './inputs/duration-field';
import { EndpointField } from './inputs/endpoint-field';
import { NumberField } from './inputs/number-field';

interface Props {
  setting: SettingDefinition;
  value: unknown;
  /** Undefined goes back to the default. */
  onChange: (value: unknown) => void;
}

/** One of an action's settings. */
export function SettingField({ setting, value, onChange }: Props) {
  const { name, type, required, description } = setting;
  const label = capitalised(spellOut(name));
  const change = (next: string | number) => onChange(next === '' ? undefined : next);
  const shared = { label, required, title: description, placeholder: textIn(setting.default) || description };

  if (type === 'INTEGER') return <NumberField {...shared} value={value} onChange={change} />;
  if (type === 'ENDPOINT')
    return <EndpointField label={label} required={required} value={textIn(value)} onChange={change} />;
  if (type === 'DURATION') {
    return (
      <Input.Wrapper label={label} labelElement="div" required={required}>
        <DurationField
          label={label}
          value={textIn(value ?? setting.default)}
          endless={{ value: 'never', label: 'never' }}
          onChange={change}
        />
      </Input.Wrapper>
    );
  }
  return (
    <TextInput
      {...shared}
      className={classes.grows}
      description={type === 'MESSAGE' && 'It can quote {{user:name}} or {{matches}}.'}
      inputWrapperOrder={['label', 'input', 'description']}
      value={textIn(value)}
      onChange={({ currentTarget }) => change(currentTarget.value)}
    />
  );
}
