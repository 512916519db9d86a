import type { Values } from '../../../engine/bits/format';
import { ASSUMED } from '../../../engine/wifi/spec/radiotap/sources';
import { select, useSelected } from '../../../state/selection';
import { openIn } from '../../carry/lab-menu';
import { Inspect } from '../../views/inspect';
import { describeTone, ToneMap } from '../../views/tone-map';
import type { Props } from './view';

const laneNameOf = ({ aid12, raRuCount }: Values) => (raRuCount ? `RA × ${raRuCount}` : `AID ${aid12}`);

/** The RUs that a Trigger hands out. */
export default function TriggerTones({ plot: { tones, mac } }: Props) {
  const selected = useSelected('tone');
  if (!tones || !mac) return null;
  const { bandwidth, users } = tones;
  const tone = selected === undefined ? undefined : Number(selected);
  const owner = users.findIndex((one) => one.tones.includes(tone ?? NaN));
  const user = users[owner]?.user;
  const band = { bandwidth, punctured: [], users };
  return (
    <>
      <ToneMap
        {...band}
        title="Tones that the Trigger hands out"
        hint=""
        source={
          bandwidth >= 80 && users.some((one) => one.user.variant === 'HE') ? ASSUMED.heTones : undefined
        }
        laneName={(n) => laneNameOf(users[n].user)}
        allowsSharing
        selectedTone={tone}
        selectedUser={user && owner}
        onPickTone={(picked) => select('tone', picked)}
        tools={
          mac.values.triggerTypeName !== 'MU-RTS' && (
            <button
              className="button quiet"
              title="Run this allocation in the DRU lab"
              onClick={() => openIn('dru')}
            >
              Run it
            </button>
          )
        }
      />
      {tone !== undefined && (
        <Inspect
          title={`Tone ${tone}`}
          text={describeTone(band, tone)}
          facts={
            user && {
              AID: String(user.aid12),
              RU: `${user.size}-tone ${String(user.type).toUpperCase()} ${user.index}`,
              ...(user.raRuCount !== undefined && { 'Random-access RUs from it on': Number(user.raRuCount) }),
              MCS: user.mcs as number,
              Streams: user.streams as number,
            }
          }
        />
      )}
    </>
  );
}
