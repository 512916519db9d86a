import { findingsAt, hasError } from '../../../engine/core/finding';
import { citation } from '../../../engine/core/source';
import { ASSUMED, motion, REGULAR_PLAN, TONE_PLAN_MOTIONS } from '../../../engine/wifi/spec/sources';
import { select } from '../../../state/selection';
import { useSharedRange } from '../../compare/twins';
import { AmountHeads } from '../../views/amount-heads';
import { seriesColor } from '../../views/canvas/palette';
import { Inspect } from '../../views/inspect';
import { colorStyle, Panel, UserBadge } from '../../views/panel';
import { fixed, orDash, signed } from '../../views/units';
import type { Props } from './view';

type UserResult = Props['result']['users'][number];

/** A full bar is this far above the power in 1 MHz at the limit. */
const BAR_DB = 26;

const oneDigit = (value: number) => fixed(value, 1);

export function UserTable({ config, result, findings, selected }: Props & { selected?: number }) {
  const [low, high] = useSharedRange('power', [config.psdLimitDbmPerMhz, config.psdLimitDbmPerMhz + BAR_DB]);
  const share = (dbm: number | null) => `${dbm === null ? 0 : (100 * (dbm - low)) / (high - low)}%`;
  const heads = ['Shift', 'CSD index', 'PAPR (dB)', 'As RRU (dBm)', 'Power (dBm)', 'Gain (dB)'];
  return (
    <Panel
      title="Users and power"
      hint={`At the PSD limit of ${fixed(config.psdLimitDbmPerMhz, 1)} dBm/MHz. Grey is a regular RU of the same size.`}
      source={ASSUMED.powerGain}
    >
      <div className="scrolls users">
        <table className="table">
          <thead>
            <tr>
              <th>User</th>
              <AmountHeads heads={heads} />
              <td />
            </tr>
          </thead>
          <tbody>
            {result.users.map((user, i) => (
              <tr
                key={i}
                data-selected={i === selected}
                style={colorStyle(seriesColor(i))}
                onClick={() => select('key', `users.${i}`)}
              >
                <th className={hasError(findingsAt(findings, `users.${i}`)) ? 'problem' : undefined}>
                  <button>
                    <UserBadge position={i} /> {user.name}
                  </button>
                </th>
                <td className="amount">{orDash(user.shift, signed)}</td>
                <td className="amount">{user.csdIndices?.join(', ') ?? '–'}</td>
                <td className="amount">{orDash(user.ltfPaprDb, oneDigit)}</td>
                <td className="amount">{orDash(user.regularPowerDbm, oneDigit)}</td>
                <td className="amount">{orDash(user.powerDbm, oneDigit)}</td>
                <td className="amount">{orDash(user.powerGainDb, (db) => signed(db, 2))}</td>
                <td className="power">
                  <div style={{ width: share(user.powerDbm) }} />
                  <div className="regular" style={{ width: share(user.regularPowerDbm) }} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}

export function UserInspector({ user, position }: { user: UserResult; position: number }) {
  const isDru = user.type === 'dru';
  const facts = {
    Spread: isDru ? `DBW ${user.dbw}, block ${user.block}` : `Subblock ${user.block}, not spread`,
    Tones: user.tones.length
      ? `${user.tones.length}, from ${user.tones[0]} to ${user.tones.at(-1)}`
      : 'None: it has no place',
    Pilots: user.pilots.join(', '),
    Shift: user.shift === null ? undefined : `${signed(user.shift)} tones`,
    'Densest MHz': user.tonesPerMhz && `${user.tonesPerMhz} of 13 tones`,
    'STF CSD': user.csdIndices?.map((index, stream) => `${index} (${user.csdNs[stream]} ns)`).join(', '),
    'STF tones': user.stfUnit && `As a ${user.stfUnit}-tone RU`,
    'L-STF to RL-SIG': user.legacyChannels && `On channel ${user.legacyChannels.join(', ')}`,
    LTF: user.ltf && (
      <span className="mono">{user.ltf.map((value) => (value > 0 ? '+' : '-')).join('')}</span>
    ),
  };
  return (
    <Inspect
      title={`User ${position + 1}: ${user.name}`}
      facts={facts}
      citation={citation(isDru ? motion(TONE_PLAN_MOTIONS[user.dbw]) : REGULAR_PLAN)}
    />
  );
}
