import type { Picture } from '../../../engine/wifi/labs/picture';
import type { PpduSummary, UserSummary } from '../../../engine/wifi/rx/summary';
import { setView } from '../../../state/actions';
import { useViewIndex } from '../../../state/selection';
import { Menu } from '../../controls/choice';
import { seriesColor } from '../../views/canvas/palette';
import { DataTable } from '../../views/data-table';
import { Panel, UserBadge } from '../../views/panel';
import { Terms } from '../../views/terms';
import { fixed, orDash } from '../../views/units';
import { tallyOf } from '../../views/wifi/verdicts';
import { Frames } from './frames';
import { Measurements, type Truth } from './measurements';
import { DataConstellation, EvmPanels, Flatness, MaskPanel } from './quality';

interface Props {
  ppdu?: PpduSummary | null;
  picture?: Picture | null;
  hasFrames: boolean;
  simulated?: Truth & {
    sentMask: NonNullable<Picture['mask']>;
    /** As they were sent. */
    users: { position: number; staId: number }[];
    bitErrors: (number | null)[];
  };
}

/** The SIG fields list users in an order of their own. In a simulation they get the numbers of the controls. */
function usersOf({ ppdu, picture, simulated }: Props) {
  return (ppdu?.data ?? [])
    .map((user, n) => {
      const sent = simulated?.users.findIndex(({ staId }) => staId === (user.staId ?? staId)) ?? -1;
      const position = simulated?.users[sent]?.position ?? n;
      return { user, position, picture: picture?.users[n], bitErrors: simulated?.bitErrors[sent] };
    })
    .sort((a, b) => a.position - b.position);
}

const pick = (n: number) => setView({ user: String(n), frames: undefined });

export function FcsCell({ users }: { users: UserSummary[] }) {
  const { all, good } = tallyOf(users);
  return all ? (
    <span className={good < all ? 'problem' : undefined}>{`${fixed(good)} of ${fixed(all)}`}</span>
  ) : (
    '–'
  );
}

export function EvmCell({ user }: { user?: UserSummary }) {
  const text = orDash(user?.evmDb, (db) => fixed(db, 1));
  return user?.evmVerdict === 'over' ? (
    <b className="problem" title={`Over its limit of ${fixed(user.evmLimitDb)} dB`}>
      {text}
    </b>
  ) : (
    text
  );
}

function UserTable({ users, shown }: { users: ReturnType<typeof usersOf>; shown: number }) {
  return (
    <Panel title="Payloads by user" hint="Click a user to see its measurements and frames.">
      <DataTable
        label="Payloads by user"
        maxHeight={190}
        heads={['User', 'RU', 'MCS', 'Rate (Mb/s)', 'PSDU (octets)', 'Good FCS', 'EVM (dB)', 'Limit (dB)']}
        selected={shown}
        onPick={pick}
        rows={users.map(({ user, position }) => [
          <>
            <UserBadge position={position} /> STA {user.staId}
          </>,
          user.ru,
          user.mcs,
          orDash(user.rateMbps, (rate) => fixed(rate, 1)),
          orDash(user.octets, fixed),
          <FcsCell users={[user]} />,
          <EvmCell user={user} />,
          fixed(user.evmLimitDb),
        ])}
      />
    </Panel>
  );
}

export const DataProblem = ({ text }: { text: string }) => (
  <p className="bar" role="note">
    <b>Data</b>
    <span>
      <Terms text={text} />
    </span>
  </p>
);

/** What the receiver made of the Data field, for one user at a time. Without a PPDU its panels are empty. */
export function DataField(props: Props) {
  const { ppdu, simulated, hasFrames } = props;
  const users = usersOf(props);
  const shown = useViewIndex('user', users.length);
  const { user, picture, position = 0, bitErrors } = users.at(shown) ?? {};
  const quality = { user, picture, color: users.length > 1 ? seriesColor(position) : ('payload' as const) };
  const options = users.map((one, value) => ({
    value,
    label: `User ${one.position + 1}, STA ${one.user.staId}`,
  }));
  const picker = users.length > 1 && (
    <Menu label="Measured user" options={options} value={shown} onChange={pick} />
  );
  const problem = user?.problem ?? ppdu?.dataProblem;
  return (
    <>
      <DataConstellation {...quality} picker={picker} />
      <EvmPanels {...quality} />
      <Flatness {...quality} />
      {problem && <DataProblem text={problem} />}
      {users.length > 1 && <UserTable users={users} shown={shown} />}
      <Frames {...{ user, bitErrors, hasFrames }} />
      <MaskPanel received={props.picture?.mask} sent={simulated?.sentMask} />
      <Measurements ppdu={ppdu} user={user} truth={simulated} />
    </>
  );
}
