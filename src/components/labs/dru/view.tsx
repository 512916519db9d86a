import { isOutline } from '../../../engine/core/lab';
import { count } from '../../../engine/core/words';
import { unusedOfUser, type User } from '../../../engine/wifi/labs/dru/params';
import type { outline } from '../../../engine/wifi/labs/dru/outline';
import type { run } from '../../../engine/wifi/labs/dru/run';
import { seatNewUser } from '../../../engine/wifi/labs/dru/seating';
import { TONE_KHZ } from '../../../engine/wifi/spec/band';
import { sizeName } from '../../../engine/wifi/spec/ru';
import { ASSUMED } from '../../../engine/wifi/spec/sources';
import { useSelected, useSelectedItem } from '../../../state/selection';
import { PunctureControl, togglePuncture } from '../../controls/puncture-control';
import { Figures, UserBadge } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { Tones } from '../../views/tones';
import { fixed, signed } from '../../views/units';
import type { LabView, ViewProps } from '../lab-view';
import { AllocationTree } from './allocation-tree';
import './dru.css';
import { PasteTrigger } from './paste-trigger';
import { Reach } from './reach';
import { Uplink } from './uplink';
import { UserInspector, UserTable } from './users';

export type Whole = ViewProps<typeof run>;
export type Props = Whole | ViewProps<typeof outline>;

function spread(values: number[], format: (value: number) => string): string {
  const [low, high] = [Math.min(...values), Math.max(...values)].map(format);
  return values.length ? `${low === high ? low : `${low} to ${high}`} dB` : 'None';
}

function Allocation(props: Props) {
  const { config, result } = props;
  const tone = Number(useSelected('tone'));
  const toneOwner = result.users.findIndex((user) => user.tones.includes(tone));
  const selected = useSelectedItem('users') ?? (toneOwner < 0 ? undefined : toneOwner);
  const distributed = result.users.filter((user) => user.type === 'dru');
  return (
    <>
      <Figures
        figures={[
          {
            label: 'Users',
            value: `${result.users.length}`,
            note: `${count(distributed.length, 'DRU')}, ${count(result.users.length - distributed.length, 'RRU')}`,
          },
          {
            label: 'Tones in use',
            value: `${fixed(result.usedTones)} of ${fixed(result.fftSize)}`,
            note: `${TONE_KHZ} kHz apart in ${config.bandwidth} MHz`,
          },
          {
            label: 'DRU power gain',
            value: spread(
              distributed.flatMap((user) => user.powerGainDb ?? []),
              (db) => signed(db, 1),
            ),
            note: 'Over an RRU of its size',
            source: ASSUMED.powerGain,
          },
          {
            label: 'LTF PAPR',
            value: spread(
              distributed.flatMap((user) => user.ltfPaprDb ?? []),
              (db) => fixed(db, 1),
            ),
            note: "Of each DRU's 4x LTF symbol",
            source: ASSUMED.papr,
          },
        ]}
      />
      <Tones
        bandwidth={config.bandwidth}
        punctured={config.punctured}
        primary={result.primary}
        users={result.users}
        selectedUser={selected}
        onPickChannel={(channel) => togglePuncture(config.punctured, channel)}
      />
      <AllocationTree {...props} selected={selected} />
      <UserTable {...props} selected={selected} />
      {selected !== undefined && result.users[selected] && (
        <UserInspector user={result.users[selected]} position={selected} />
      )}
    </>
  );
}

/** Until a new outcome is whole, the last one stays. */
function LastReach(props: Props) {
  const whole = useWhole<Whole>(props);
  return <IsPending value={isOutline(props)}>{whole && <Reach {...whole} />}</IsPending>;
}

const STUDIES = { tones: Allocation, uplink: Uplink, reach: LastReach };

function Main(props: Props) {
  const Study = STUDIES[props.config.study];
  return <Study {...props} />;
}

const userSummary = ({ type, dbw, size, index }: User, position: number) => (
  <>
    <UserBadge position={position} />
    <span>
      {sizeName(size)}-tone #{index}
    </span>
    <span className="muted">{type === 'dru' ? `DBW ${dbw}` : 'RRU'}</span>
  </>
);

export const view: LabView<Props> = {
  Main,
  Extra: PasteTrigger,
  controls: { punctured: PunctureControl },
  lists: { users: { summary: userSummary, place: seatNewUser, unused: unusedOfUser } },
};
