import { LINEAR_DB, NONE_DB } from '../../../engine/wifi/labs/preamble/fault-params';
import type { PreambleConfig } from '../../../engine/wifi/labs/preamble/params';
import { ASSUMED } from '../../../engine/wifi/rx/sources';
import type { PpduSummary, UserSummary } from '../../../engine/wifi/rx/summary';
import { DataTable } from '../../views/data-table';
import { Panel } from '../../views/panel';
import { Terms } from '../../views/terms';
import { fixed, orDash, signed } from '../../views/units';

/** What a simulation was set to. */
export interface Truth {
  config: PreambleConfig;
  offsetHz: number;
}

type Row = [
  name: string,
  measured: number | null | undefined,
  format: (value: number) => string,
  truth?: number | string,
];

const plain = (digits: number) => (value: number) => fixed(value, digits);
const withSign = (digits: number) => (value: number) => signed(value, digits);
const scaled = (value: number | null | undefined) => (typeof value === 'number' ? value / 1000 : null);
const unlessNone = (db?: number) => (db === NONE_DB ? 'None' : db);

function rowsOf(ppdu?: PpduSummary | null, user?: UserSummary, truth?: Truth): Row[] {
  const { config } = truth ?? {};
  return [
    ['Frequency error (kHz)', scaled(user?.offsetHz), withSign(2), scaled(truth?.offsetHz) ?? undefined],
    ['Clock error (ppm)', user?.clockPpm, withSign(1), config?.offsetPpm],
    ['IQ gain imbalance (dB)', user?.iqGainDb, withSign(2), config?.iqGainDb],
    ['IQ phase imbalance (°)', user?.iqPhaseDeg, withSign(2), config?.iqPhaseDeg],
    ['Carrier leakage (dBc)', user?.leakageDb, plain(1), unlessNone(config?.leakageDb)],
    ['Receiver DC (dBc)', ppdu?.dcDb, plain(1), unlessNone(config?.dcDb)],
    ['Phase noise (° RMS)', user?.phaseNoiseDeg, plain(2), config?.phaseNoiseDeg],
    [
      'Back-off (dB)',
      user?.backOffDb,
      plain(1),
      config?.backOffDb === LINEAR_DB ? 'Linear' : config?.backOffDb,
    ],
    ['Flatness margin (dB)', user?.flatness?.marginDb, withSign(1)],
    ...(ppdu?.unusedTones
      ? [['Unused-tone margin (dB)', ppdu.unusedTones.marginDb, withSign(1)] satisfies Row]
      : []),
  ];
}

export function Measurements({
  ppdu,
  user,
  truth,
}: {
  ppdu?: PpduSummary | null;
  user?: UserSummary;
  truth?: Truth;
}) {
  const rows = rowsOf(ppdu, user, truth).map(([name, measured, format, known]) => [
    <Terms text={name} />,
    orDash(measured, format),
    ...(truth
      ? [<span className="muted">{typeof known === 'string' ? known : orDash(known, format)}</span>]
      : []),
  ]);
  return (
    <Panel title="Impairments" hint="A dash: lost in noise." source={ASSUMED.dataReceiver} half>
      <DataTable
        label="Measured impairments"
        heads={['What', 'Measured', ...(truth ? ['Truth'] : [])]}
        rows={rows}
      />
    </Panel>
  );
}
