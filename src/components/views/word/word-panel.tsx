import { useMemo, type ComponentProps } from 'react';
import type { Decoded, DecodedField } from '../../../engine/bits/format';
import { count } from '../../../engine/core/words';
import { select, useSelected } from '../../../state/selection';
import { openInWorkbench } from '../../../state/words';
import { useTwin } from '../../compare/twins';
import { copy } from '../../shell/copy';
import { Icon } from '../../shell/icon';
import { Inspect } from '../inspect';
import { Panel } from '../panel';
import { whenChanged } from '../unchanged';
import { BitDiagram } from './bit-diagram';
import { ChangeList, changesIn } from './changes';
import { ChannelPattern } from './channel-pattern';
import { HexView } from './hex-view';
import { bitRange } from './layout';
import './word.css';

/** The formats that the workbench lacks. Naming those that it has would load all their names with every lab. */
const ONLY_SHOWN = ['radiotap', 'mac-header', 'uhr-sig-ndp'];

function FieldInspector({ field }: { field: DecodedField }) {
  const { value } = field;
  const facts = {
    'Part of': field.group,
    Bits: `${bitRange(field)} (${field.bits})`,
    Value: <span className="mono">{Array.isArray(value) ? value.join(', ') : value}</span>,
    Meaning: field.meaning,
    'JSON key': <span className="mono">{field.path}</span>,
  };
  return (
    <Inspect title={field.label} facts={facts} citation={field}>
      {field.pattern && <ChannelPattern pattern={field.pattern} />}
    </Inspect>
  );
}

interface Props extends Omit<ComponentProps<typeof Panel>, 'children'> {
  /** The owner of this word's selections. */
  name: string;
  word: Decoded;
  /** The fields to draw, if not all. */
  fields?: DecodedField[];
  onSelect?(field: DecodedField): void;
  /** Makes the bits buttons. */
  onFlip?(bit: number): void;
}

/** A word as a bit diagram and as hex, with its selected field in the inspector. */
export const WordPanel = whenChanged(function WordPanel({
  name,
  word,
  fields = word.fields,
  onSelect,
  onFlip,
  tools,
  ...panel
}: Props) {
  const selected = useSelected(name);
  const { isPinned, twin } = useTwin(`word ${name}`, word);
  const changes = useMemo(() => twin && changesIn(word, twin), [word, twin]);
  if (isPinned) return null;
  const field = word.fields.find(({ path }) => path === selected);
  const pick = (path: string) => {
    select(name, path);
    word.fields.filter((candidate) => candidate.path === path).forEach((picked) => onSelect?.(picked));
  };
  const isEditable = !ONLY_SHOWN.includes(word.format) && !word.bits.includes('?');
  const allTools = (
    <>
      {tools}
      <button className="button quiet" onClick={() => copy(word.hex, 'The hex')} aria-label="Copy the hex">
        <Icon name="copy" /> Hex
      </button>
      <button
        className="button quiet"
        onClick={() => copy(word.bits, 'The bit string')}
        aria-label="Copy the bits"
      >
        <Icon name="copy" /> Bits
      </button>
      {!onFlip && isEditable && (
        <button
          className="button quiet"
          title="Edit these bits in the SIG workbench"
          onClick={() => openInWorkbench(word.format, word.bits)}
        >
          Edit
        </button>
      )}
    </>
  );
  const hint = `${count(word.bits.length, 'bit')}${fields.some((one) => one.status === 'assumed') ? '; a marked corner means assumed' : ''}`;
  return (
    <Panel hint={hint} tools={allTools} {...panel}>
      <BitDiagram {...{ word, fields, selected, onFlip, changes }} pinned={twin} onSelect={pick} />
      {twin && changes && <ChangeList changes={changes} word={word} pinned={twin} />}
      <HexView word={word} field={field} onSelect={pick} />
      {field && <FieldInspector field={field} />}
    </Panel>
  );
});
