import { useMemo, useState, type MouseEvent } from 'react';
import { changesBetween, type Change } from '../../engine/core/changes';
import { withPatch } from '../../engine/core/config';
import type { Fix } from '../../engine/core/finding';
import { messageOf } from '../../engine/core/input-error';
import { count } from '../../engine/core/words';
import { flagsOf, type ReadOptions } from '../../engine/files/options';
import { change } from '../../state/actions';
import { readWith } from '../../state/files';
import { labById } from '../../state/labs';
import { configOf, fileOf, useStore } from '../../state/store';
import './fix.css';

const UNFOLDED = 4;

function FixButton({ label, act }: { label: string; act?(): void }) {
  const onClick = ({ currentTarget }: MouseEvent) => {
    // The button goes away with its finding, and must not take the focus along.
    currentTarget.closest<HTMLElement>('[tabindex]')?.focus();
    act?.();
  };
  return (
    <button className="button" disabled={!act} onClick={onClick}>
      {label}
    </button>
  );
}

const Changes = ({ changes }: { changes: Change[] }) => (
  <ul aria-label="What it changes">
    {changes.map(([setting, before, after], n) => (
      <li key={n}>
        {setting}: {before} → <b>{after}</b>
      </li>
    ))}
  </ul>
);

/** The setting, whichever entry of a list it is in. */
const kindOf = ([setting]: Change) => setting.replace(/^.*: /, '').replace(/ \(.*\)$| [\d, to]+$/, '');

/** Of many changes, those to the settings that change least often stay in sight, since they are the ones that surprise. */
function foldOf(changes: Change[]): [shown: Change[], folded: Change[]] {
  if (changes.length <= UNFOLDED) return [changes, []];
  const timesOf = (one: Change) => changes.filter((other) => kindOf(other) === kindOf(one)).length;
  const rarest = changes.toSorted((a, b) => timesOf(a) - timesOf(b)).slice(0, UNFOLDED);
  return [changes.filter((one) => rarest.includes(one)), changes.filter((one) => !rarest.includes(one))];
}

function PatchFix({ label, patch }: Fix) {
  const [lab, config] = [useStore((state) => state.lab), useStore(configOf)];
  // The finding may be of an earlier config, but the click changes this one.
  const { fixed, changes, problem } = useMemo(() => {
    const root = labById(lab).config;
    try {
      const fixed = withPatch(root, config, patch);
      return { fixed, changes: changesBetween(root, config, fixed) };
    } catch (thrown) {
      return { changes: [], problem: messageOf(thrown) };
    }
  }, [lab, config, patch]);
  const [shown, folded] = foldOf(changes);
  return (
    <div className="fix">
      <FixButton label={label} act={fixed && (() => change(fixed))} />
      {changes.length ? (
        <Changes changes={shown} />
      ) : (
        <p>{problem ? `It cannot be applied: ${problem}` : 'The settings are already so.'}</p>
      )}
      {folded.length > 0 && (
        <details>
          <summary>
            And {count(folded.length, 'more change')}: {[...new Set(folded.map(kindOf))].join(', ')}
          </summary>
          <Changes changes={folded} />
        </details>
      )}
    </div>
  );
}

function ReadFix({ label, read }: { label: string; read: ReadOptions }) {
  const name = useStore((state) => fileOf(state)?.name);
  const flags = [...flagsOf(read), ...(read.swapIq === false ? ['no --swap-iq'] : [])].join(' ');
  return (
    <div className="fix">
      <FixButton label={label} act={() => readWith(read)} />
      <p>
        Reads {name ?? 'the file'} again, with <span className="mono">{flags}</span>. The file is not changed.
      </p>
    </div>
  );
}

/** The button of a fix, over all that it will change. */
export default function FixOffer({ fix, isFolded }: { fix: Fix; isFolded: boolean }) {
  const [isAsked, setAsked] = useState(false);
  if (isFolded && !isAsked) return <FixButton label="Show its fix" act={() => setAsked(true)} />;
  return fix.read ? <ReadFix label={fix.label} read={fix.read} /> : <PatchFix {...fix} />;
}
