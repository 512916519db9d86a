import type { Param } from '../../../engine/core/param';
import { adjust } from '../../../state/actions';
import { sendCapturedFrames } from '../../../state/capture';
import { useStore } from '../../../state/store';
import { Menu } from '../../controls/choice';
import { useConfigValue } from '../../controls/control';
import { TextInput } from '../../controls/text-input';

const CAPTURED = 'captured';
const entryOf = (path: string) => path.replace(/\.\w+$/, '');

/** Frames of a capture become pasted frames, so that a link and a saved file carry them. */
export function PayloadKind({ path, param: { label, control } }: { path: string; param: Param }) {
  const value = useConfigValue<unknown>(path);
  const capture = useStore((state) => state.files.capture?.name);
  const options = [
    ...(control.kind === 'choice' ? control.options : []),
    { value: CAPTURED, label: capture ? `Frames of ${capture}` : 'Frames of the open capture' },
  ];
  return (
    <Menu<unknown>
      {...{ label, options, value }}
      onChange={(kind) => (kind === CAPTURED ? sendCapturedFrames(entryOf(path)) : adjust(path, kind))}
    />
  );
}

const PLACEHOLDERS: Record<string, string> = {
  text: 'Type, then Enter',
  frames: 'One frame a line in hex, or a hex dump',
  psdu: 'The PSDU in hex',
};

export function PayloadContent({ path, param }: { path: string; param: Param }) {
  const kind = useConfigValue<string>(`${entryOf(path)}.payload`);
  return (
    <>
      <TextInput
        label={param.label}
        className={kind === 'text' ? undefined : 'mono'}
        placeholder={PLACEHOLDERS[kind]}
        multiline={kind !== 'text'}
        value={useConfigValue<string>(path)}
        onCommit={(text) => adjust(path, text)}
      />
      {kind !== 'text' && <p className="footnote">It is sent when you leave the box.</p>}
    </>
  );
}

export const TriggerBox = () => (
  <TextInput
    label="Trigger"
    className="mono"
    placeholder="For a TB PPDU: hex, then Enter"
    value={useConfigValue<string>('trigger')}
    onCommit={(text) => adjust('trigger', text.trim())}
  />
);
