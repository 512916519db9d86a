import { Fragment } from 'react';
import type { Decoded, DecodedField, Value } from '../../../engine/bits/format';
import { clamp, indices } from '../../../engine/core/collections';
import { select, useSelected } from '../../../state/selection';
import { editWord } from '../../../state/words';
import { Menu } from '../../controls/choice';
import { numberOf, TextInput } from '../../controls/text-input';
import { Icon } from '../../shell/icon';
import { Panel } from '../../views/panel';
import { AssumedTag } from '../../views/source';
import { Terms } from '../../views/terms';
import { ChannelPattern } from '../../views/word/channel-pattern';
import { bitRange } from '../../views/word/layout';

function Editor({ field, onChange }: { field: DecodedField; onChange(value: Value): Promise<void> }) {
  const { label, value, codes, bits } = field;
  if (field.role === 'check' || field.role === 'framing')
    return (
      <span className="muted">
        {field.role === 'framing' && typeof value === 'number' ? `${value}, computed` : 'Computed'}
      </span>
    );
  if (typeof value === 'string')
    return (
      <TextInput
        className="mono"
        label={label}
        value={value}
        onCommit={(text) =>
          onChange(text.replace(/[\s:-]/g, '').replace(/^(0x)?/i, value.startsWith('0x') ? '0x' : ''))
        }
      />
    );
  if (Array.isArray(value)) {
    return (
      <TextInput
        className="mono"
        label={label}
        value={value.join(', ')}
        onCommit={(text) =>
          onChange(
            text
              .split(/[\s,;]+/)
              .filter(Boolean)
              .map(numberOf),
          )
        }
      />
    );
  }
  if (codes) {
    const options = indices(2 ** bits).map((code) => ({
      value: code,
      label: `${code}: ${codes[code] ?? 'Reserved'}`,
    }));
    return <Menu label={label} options={options} value={value} onChange={onChange} />;
  }
  const onStep = (from: number, direction: number) => onChange(clamp(from + direction, 0, 2 ** bits - 1));
  return (
    <TextInput
      label={label}
      value={String(value)}
      onCommit={(text) => onChange(numberOf(text))}
      onStep={onStep}
    />
  );
}

export function FieldEditor({ word }: { word: Decoded }) {
  const selected = useSelected('word');
  return (
    <Panel title="Fields" hint="Change a value, and the bits and their check follow.">
      <div className="scrolls">
        <table className="table fields">
          <thead>
            <tr>
              <th>Bits</th>
              <th>Field</th>
              <th>Value</th>
              <th>Meaning</th>
            </tr>
          </thead>
          <tbody>
            {word.fields.map((field, i) => {
              const finding = word.findings.find(({ path }) => path === field.path);
              const pick = () => select('word', field.path);
              return (
                <Fragment key={field.path}>
                  {field.group !== word.fields[i - 1]?.group && (
                    <tr>
                      <th colSpan={4} className="caption">
                        {field.group}
                      </th>
                    </tr>
                  )}
                  <tr
                    data-selected={field.path === selected}
                    data-severity={finding?.severity}
                    onClick={pick}
                    onFocus={pick}
                  >
                    <td className="muted">{bitRange(field)}</td>
                    <th>
                      <Terms text={field.label} /> <AssumedTag citation={field} />
                    </th>
                    <td>
                      <Editor
                        field={field}
                        onChange={(value) => editWord(word.bits, { [field.path]: value })}
                      />
                    </td>
                    <td>
                      <div className="meaning" title={finding?.message}>
                        {finding && <Icon name={finding.severity} />}
                        {field.pattern ? (
                          <ChannelPattern pattern={field.pattern} />
                        ) : (
                          <span>
                            <Terms text={field.meaning} />
                          </span>
                        )}
                      </div>
                    </td>
                  </tr>
                </Fragment>
              );
            })}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
