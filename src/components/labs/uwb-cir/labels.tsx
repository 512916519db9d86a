import { Panel } from '../../views/panel';
import type { Props } from './view';
import './labels.css';

const shown = (value: number | string) =>
  typeof value === 'number' && value % 1 ? Number(value.toPrecision(13)) : value;

/** What the file says of the frame that is shown, under its own names. */
export function Labels({ result: { log } }: Props) {
  const labels = Object.entries(log?.labels ?? {});
  if (!log || !labels.length) return null;
  return (
    <Panel
      title={`What the file says of frame ${log.frame}`}
      hint="Its own labels. Detection uses none of them."
    >
      <dl className="file-labels">
        {labels.map(([name, value]) => (
          <div key={name}>
            <dt className="muted">{name}</dt>
            <dd className="mono">{shown(value)}</dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}
