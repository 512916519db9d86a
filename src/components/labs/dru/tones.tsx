import { TONE_KHZ } from '../../../engine/wifi/band';
import { select, useSelected } from '../../../state/selection';
import { Inspect } from '../../views/inspect';
import { describeTone, ToneMap } from '../../views/tone-map';
import { signed } from '../../views/units';
import { togglePuncture } from './puncture-control';
import type { Props } from './view';

export function Tones({
  config: { bandwidth, punctured },
  result: { users, primary },
  selected,
}: Props & { selected?: number }) {
  const picked = Number(useSelected('tone'));
  const tone = Number.isInteger(picked) ? picked : undefined;
  const owner = selected === undefined ? undefined : users[selected];
  const ltf = owner?.ltf?.[owner.tones.indexOf(picked)];
  return (
    <>
      <ToneMap
        {...{ bandwidth, punctured, primary, users }}
        selectedUser={owner && selected}
        selectedTone={tone}
        onPickTone={(index) => select('tone', index)}
        onPickChannel={(channel) => togglePuncture(punctured, channel)}
      />
      {tone !== undefined && (
        <Inspect
          title={`Tone ${tone}`}
          facts={{
            Carries: describeTone({ bandwidth, punctured, users }, tone),
            Frequency: `${signed((tone * TONE_KHZ) / 1000, 3)} MHz`,
            'LTF value': ltf && signed(ltf),
          }}
        />
      )}
    </>
  );
}
