import { count } from '../../../engine/core/words';
import { ASSUMED } from '../../../engine/wifi/labs/dru/uplink/sources';
import { select, useSelectedItem } from '../../../state/selection';
import { seriesColor } from '../../views/canvas/palette';
import type { Point } from '../../views/canvas/pen';
import { Constellations } from '../../views/constellations';
import { DataTable } from '../../views/data-table';
import { LinePlot } from '../../views/line-plot';
import { Figures, Panel, UserBadge } from '../../views/panel';
import { TimelineView } from '../../views/timeline/timeline';
import { fixed, orDash, signed, trimmed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import { SaveFrames, SaveWaveform, waveformChoices } from '../save-built';
import type { Props } from './view';

const HEIGHT = 190;

const waveformsOf = ({ users, antennas }: Props['config'], position: number, stations: number) => [
  ...waveformChoices(`User ${position + 1}`, 'clean', users[position].streams).map(({ label, patch }) => ({
    label,
    patch: { ...patch, station: position + 1 },
  })),
  ...waveformChoices(stations > 1 ? `Sum of ${stations} stations` : '', 'as received', antennas),
];

/** The Trigger, the sum of the answers, and what the access point makes of each user. */
export function Uplink({ config, result, plot }: Props) {
  const selected = useSelectedItem('users');
  if (!result.uplink || !plot.uplink) return null;
  const { users, durationUs, dataSymbols, ulLength } = result.uplink;
  const { trigger, timeline } = plot.uplink;
  const row = Math.max(
    0,
    users.findIndex(({ position }) => position === selected),
  );
  const [user, heard] = [users.at(row), plot.uplink.users.at(row)];
  const good = users.filter(({ fcsOk }) => fcsOk).length;
  const peakDb = Math.max(10, ...(heard?.channelDb.map((levels) => Math.max(...levels)) ?? []));
  const figures = [
    {
      label: 'Payloads with a good FCS',
      value: `${good} of ${users.length}`,
      note: `At ${count(config.antennas, 'antenna')}`,
      tone: good === users.length ? ('good' as const) : ('error' as const),
    },
    {
      label: 'TB PPDU',
      value: `${trimmed(durationUs, 1)} µs`,
      note: count(dataSymbols, 'data symbol'),
      source: ASSUMED.stations,
    },
    { label: 'Trigger', value: `${trigger.hex.length / 2} octets`, note: `UL Length ${ulLength}` },
    {
      label: 'Worst EVM',
      value: users.length ? `${fixed(Math.max(...users.map(({ evmDb }) => evmDb ?? 0)), 1)} dB` : '–',
      note: 'With noise and leakage',
    },
  ];
  return (
    <>
      <Figures figures={figures} />
      <Panel
        title="At the access point"
        hint="Click a user. Offset, EVM and FCS come from the samples."
        source={ASSUMED.accessPoint}
        tools={user && <SaveWaveform variants={waveformsOf(config, user.position, users.length)} />}
      >
        <DataTable
          label="The users as received"
          heads={['User', 'MCS', 'Streams', 'Offset (Hz)', 'Truth (Hz)', 'EVM (dB)', 'PSDU (octets)', 'FCS']}
          maxHeight={190}
          selected={row}
          onPick={(n) => select('key', `users.${users[n].position}`)}
          rows={users.map(({ position, offsetHz, evmDb, psduOctets, fcsOk }) => [
            <>
              <UserBadge position={position} /> {result.users[position].name}
            </>,
            config.users[position].mcs,
            config.users[position].streams,
            orDash(offsetHz, (hz) => signed(Math.round(hz))),
            signed(config.users[position].offsetHz),
            orDash(evmDb, (db) => fixed(db, 1)),
            fixed(psduOctets),
            fcsOk ? 'Good' : <b className="problem">Wrong</b>,
          ])}
        />
      </Panel>
      {user && heard && (
        <>
          <Panel title={`Channel of user ${user.position + 1}`} hint="From the LTF" half>
            <LinePlot
              label="The estimated channel on each of the user's data tones"
              height={HEIGHT}
              x={{ title: 'Subcarrier index', range: [-result.fftSize / 2, result.fftSize / 2] }}
              y={{ title: 'Over the noise (dB)', range: [peakDb - 30, peakDb + 3] }}
              series={heard.channelDb.map((levels, stream) => ({
                name: `Stream ${stream + 1}`,
                color: stream % 2 ? 'faint' : seriesColor(user.position),
                dots: heard.dataTones.map((tone, k): Point => [tone, levels[k]]),
              }))}
            />
          </Panel>
          <Panel title="Constellation" hint="After the equaliser" half>
            <Constellations
              height={HEIGHT}
              reach={1.5}
              clouds={heard.points.map((points, stream) => ({
                name: `Stream ${stream + 1}`,
                points,
                color: seriesColor(user.position),
              }))}
            />
          </Panel>
        </>
      )}
      <TimelineView title="The sum at antenna 1" timeline={timeline} />
      <WordPanel
        tools={<SaveFrames about="the Trigger" />}
        name="trigger"
        title="Trigger"
        hint={
          user
            ? `With the User Info of user ${user.position + 1}, of ${count(users.length, 'user')}`
            : undefined
        }
        word={trigger}
        fields={trigger.fields.filter(
          ({ path }) =>
            !/^(ra|ta)$/.test(path) && (!path.startsWith('users.') || path.startsWith(`users.${row}.`)),
        )}
      />
    </>
  );
}
