import { ASSUMED } from '../../../engine/uwb/room/sources';
import { AmountHeads } from '../../views/amount-heads';
import { Panel } from '../../views/panel';
import { fixed, orDash, signed } from '../../views/units';
import type { Props } from './view';

const centi = (value: number) => signed(100 * value, 1);

/** Each echo that was found, and how far it is from the target that it belongs to. */
export function TargetReport({ result: { links, breathing, truth, log } }: Props) {
  const breathersOn = (link: number) => (log ? (breathing ? [breathing] : []) : links[link].breathers);
  const rows = [
    ...links.flatMap(({ detections }, link) => detections.map((echo) => ({ ...echo, link, what: 'Moving' }))),
    ...links.flatMap((_, link) =>
      breathersOn(link).map((one) => ({ ...one, velocityMps: null, snrDb: null, link, what: 'Breathing' })),
    ),
  ];
  const heads = [
    'Range (m)',
    'Velocity (m/s)',
    'AoA (°)',
    'SNR (dB)',
    ...(log ? [] : ['Error (cm)', '(cm/s)', '(°)']),
  ];
  return (
    <Panel
      title="Processed target report"
      source={ASSUMED.processing}
      hint={rows.length ? (log ? undefined : 'Errors are against the truth.') : 'Nothing is detected.'}
    >
      <div className="scrolls" tabIndex={0} role="group" aria-label="Detections">
        <table className="table">
          <thead>
            <tr>
              <th>Echo</th>
              <AmountHeads heads={heads} />
            </tr>
          </thead>
          <tbody>
            {rows.map(({ what, link, rangeM, velocityMps, angleDeg, snrDb }, n) => {
              const target = truth.findIndex((one) => one.links[link]?.echoRangeM === rangeM);
              const error = truth[target]?.links[link].error;
              const cells = [
                fixed(rangeM, 2),
                orDash(velocityMps, (v) => signed(v, 2)),
                orDash(angleDeg, (a) => signed(a, 1)),
                orDash(snrDb, fixed),
              ];
              const errors = [
                orDash(error?.rangeM, centi),
                orDash(error?.velocityMps, centi),
                orDash(error?.angleDeg, (a) => signed(a, 1)),
              ];
              return (
                <tr key={n}>
                  <th>
                    {what}, link {link + 1} {error && <span className="muted">(target {target + 1})</span>}
                  </th>
                  {[...cells, ...(log ? [] : errors)].map((cell, column) => (
                    <td key={column} className="amount">
                      {cell}
                    </td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
