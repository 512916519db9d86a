import { ASSUMED } from '../../../engine/edmg/sources';
import { DataTable } from '../../views/data-table';
import { Panel } from '../../views/panel';
import { duration, signed } from '../../views/units';
import type { Props } from './view';

export function Vectors({ result: { txVector, rxVector, phyConfig } }: Props) {
  const received: Record<string, unknown> = rxVector ?? {};
  const stations = phyConfig.length;
  const configured: Record<string, string> = { EDMG_MS_SENSING_NSTA: `${stations}` };
  const name = (text: string) => <span className="mono">{text}</span>;
  return (
    <Panel title="Vectors" source={ASSUMED.vectors} hint="RXVECTOR is decoded from the chips of the headers.">
      <DataTable
        label="The parameters of the PHY's vectors"
        heads={['Parameter', 'TXVECTOR', 'RXVECTOR', 'PHYCONFIG']}
        rows={[
          ...Object.entries(txVector).map(([key, value]) => [
            name(key),
            String(value),
            String(received[key] ?? '–'),
            configured[key],
          ]),
          [name('EDMG_MS_SENSING_STA'), null, null, stations > 1 ? `1 to ${stations}, its own` : '1'],
        ]}
      />
    </Panel>
  );
}

export function Lengths({ result: { txTimeNs, readBy, lHeader, headerA } }: Props) {
  const { mcs, length, trainingLength } = lHeader.values;
  const row = (who: string, from: string, reading: typeof readBy.dmg) => [
    who,
    from,
    reading && duration(reading.durationNs, 3),
    reading && signed(reading.excessTc),
  ];
  return (
    <Panel
      title="How others read its length"
      source={ASSUMED.psduLength}
      hint={`It lasts ${duration(txTimeNs, 3)}.`}
    >
      <DataTable
        label="The length that each kind of station computes"
        heads={['Station', 'Reads', 'Keeps quiet for', 'Excess (Tc)']}
        rows={[
          row(
            'EDMG without sensing',
            `${headerA.values.psduLength} octets at MCS ${headerA.values.baseMcs}, then TRN`,
            readBy.edmg,
          ),
          row(
            'DMG',
            `${length} octets at MCS ${mcs}${trainingLength ? `, then ${trainingLength} TRN units` : ''}`,
            readBy.dmg,
          ),
        ]}
      />
      <p className="muted">
        An EDMG station takes Sync for data. It expects a closing guard interval of 64 Tc, and at least 18
        blocks before a TRN field.
      </p>
    </Panel>
  );
}
