import { count } from '../../../engine/core/words';
import { ASSUMED } from '../../../engine/uwb/session/sources';
import { ASSUMED as UWB } from '../../../engine/uwb/sources';
import { AmountHeads } from '../../views/amount-heads';
import { Panel } from '../../views/panel';
import { fixed, orDash, signed } from '../../views/units';
import type { Message, Props } from './view';

type Agreement = Props['result']['agreements'][number];

const ROLES: Record<string, string | undefined> = { transmitter: 'Transmitter', receiver: 'Receiver' };

function cellsOf({ role, profile, report }: Agreement): string[] {
  const { format, codeIndex, segments, ssr, stitching, transmissions, feedback, bitmapLength, offset } =
    profile;
  const hops = stitching && profile.hopping === 'within';
  const content = profile.resultFormat === 'window' ? 'Window' : 'Targets';
  return [
    ROLES[role] ?? 'Both',
    `SENS${format}, code ${codeIndex}, SSR ${ssr}${hops || segments === 1 ? '' : ` × ${segments}`}`,
    stitching ? `${transmissions}, feedback ${feedback}` : 'One',
    `${bitmapLength} taps${offset ? ` from ${offset}` : ''}`,
    report
      ? `${content}, ${count(report.octets, 'octet')}, ${report.inBand ? count(report.slots, 'slot') : 'out of band'}`
      : 'None',
  ];
}

export function Agreements({ result: { agreements } }: Props) {
  if (!agreements.length) return null;
  return (
    <Panel title="Agreed at setup" source={ASSUMED.negotiation}>
      <div className="scrolls" tabIndex={0} role="group" aria-label="Agreements">
        <table className="table agreements">
          <thead>
            <tr>
              {['Device', 'Role', 'Packet', 'Carriers', 'Window', 'Largest report'].map((head) => (
                <th key={head}>{head}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {agreements.map((agreement) => (
              <tr key={agreement.device}>
                <th>{agreement.device}</th>
                {cellsOf(agreement).map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}

/** The named values of processed reports, which have no bits. */
export function TargetTable({ reports }: { reports: NonNullable<Message['processed']> }) {
  const rows = reports.flatMap(({ targets }, report) =>
    targets.map((target, n) => ({
      ...target,
      name: `${reports.length > 1 ? `Report ${report + 1}, target` : 'Target'} ${n + 1}`,
    })),
  );
  return (
    <Panel
      title="Processed target report"
      source={UWB.targetReport}
      hint={
        rows.length
          ? 'The scene stands still, so a velocity is noise. A dash was not asked for, or takes a second measurement.'
          : 'The window holds no target.'
      }
    >
      <div className="scrolls" tabIndex={0} role="group" aria-label="Targets">
        <table className="table">
          <thead>
            <tr>
              <th>Echo</th>
              <AmountHeads heads={['Range (m)', 'Velocity (m/s)', 'AoA (°)']} />
            </tr>
          </thead>
          <tbody>
            {rows.map(({ name, rangeM, velocityMps, angleDeg }) => (
              <tr key={name}>
                <th>{name}</th>
                <td className="amount">{orDash(rangeM, (range) => fixed(range, 2))}</td>
                <td className="amount">{orDash(velocityMps, (speed) => signed(speed, 2))}</td>
                <td className="amount">{orDash(angleDeg, (angle) => signed(angle, 1))}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
