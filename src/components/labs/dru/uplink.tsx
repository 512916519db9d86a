import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import { count } from '../../../engine/core/words';
import { ASSUMED } from '../../../engine/wifi/labs/dru/uplink/sources';
import { select, useSelectedItem } from '../../../state/selection';
import { seriesColor } from '../../views/canvas/palette';
import type { Point } from '../../views/canvas/pen';
import { Constellations } from '../../views/constellations';
import { DataTable } from '../../views/data-table';
import { LinePlot } from '../../views/line-plot';
import { Figures, Panel, UserBadge, type Figure } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { TimelineView } from '../../views/timeline/timeline';
import { fixed, orDash, signed, trimmed } from '../../views/units';
import { awaited } from '../../views/wifi/verdicts';
import { WordPanel } from '../../views/word/word-panel';
import { SaveFrames, SaveWaveform, waveformChoices } from '../save-built';
import type { Props, Whole } from './view';

const HEIGHT = 190;

const waveformsOf = ({ users, antennas }: Props['config'], position: number, stations: number) => [
  ...waveformChoices(`User ${position + 1}`, 'clean', users[position].streams).map(({ label, patch }) => ({
    label,
    patch: { ...patch, station: position + 1 },
  })),
  ...waveformChoices(stations > 1 ? `Sum of ${stations} stations` : '', 'as received', antennas),
];

const rowOf = (positions: number[], selected?: number) => Math.max(0, positions.indexOf(selected ?? -1));

/** What the access point makes of each user. It is drawn again only for a new whole outcome. */
const Received = memo(function Received({ config, result, plot }: Whole) {
  const selected = useSelectedItem('users');
  if (!result.uplink || !plot.uplink) return null;
  const { users } = result.uplink;
  const row = rowOf(
    users.map(({ position }) => position),
    selected,
  );
  const [user, heard] = [users.at(row), plot.uplink.users.at(row)];
  const peakDb = Math.max(10, ...(heard?.channelDb.map((levels) => Math.max(...levels)) ?? []));
  return (
    <>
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
    </>
  );
});

function heardFigures(whole: Whole | undefined): Figure[] {
  const users = whole?.result.uplink?.users ?? [];
  const good = users.filter(({ fcsOk }) => fcsOk).length;
  return [
    {
      label: 'Payloads with a good FCS',
      value: `${good} of ${users.length}`,
      note: `At ${count(whole?.config.antennas ?? 0, 'antenna')}`,
      tone: good === users.length ? 'good' : 'error',
    },
    {
      label: 'Worst EVM',
      value: users.length ? `${fixed(Math.max(...users.map(({ evmDb }) => evmDb ?? 0)), 1)} dB` : '–',
      note: 'With noise and leakage',
    },
  ];
}

/** What the access point asks for, which an outline has too. */
function ordersIn({ result, plot }: Props) {
  if ('ordered' in plot) return plot.ordered;
  const positions = result.uplink?.users.map(({ position }) => position) ?? [];
  return result.uplink && plot.uplink && { ...result.uplink, ...plot.uplink, positions };
}

/** The Trigger, the sum of the answers, and what the access point makes of each user. */
export function Uplink(props: Props) {
  const selected = useSelectedItem('users');
  const last = useWhole<Whole>(props);
  const whole = last?.result.uplink ? last : undefined;
  const isPending = isOutline(props);
  const orders = ordersIn(props);
  if (!orders) return null;
  const { durationUs, dataSymbols, ulLength, trigger, timeline, positions } = orders;
  const row = rowOf(positions, selected);
  const [frames, evm] = heardFigures(whole).map((figure) =>
    isPending ? awaited(figure, whole !== undefined) : figure,
  );
  const figures = [
    frames,
    {
      label: 'TB PPDU',
      value: `${trimmed(durationUs, 1)} µs`,
      note: count(dataSymbols, 'data symbol'),
      source: ASSUMED.stations,
    },
    { label: 'Trigger', value: `${trigger.hex.length / 2} octets`, note: `UL Length ${ulLength}` },
    evm,
  ];
  return (
    <>
      <Figures figures={figures} />
      <IsPending value={isPending}>{whole && <Received {...whole} />}</IsPending>
      <TimelineView
        title="The sum at antenna 1"
        timeline={timeline}
        standIn={isPending ? (whole?.plot.uplink?.timeline.waveform ?? null) : undefined}
      />
      <WordPanel
        tools={<SaveFrames about="the Trigger" />}
        name="trigger"
        title="Trigger"
        hint={
          positions.length
            ? `With the User Info of user ${positions[row] + 1}, of ${count(positions.length, 'user')}`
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
