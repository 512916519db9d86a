import type { ComponentProps } from 'react';
import { TONE_KHZ } from '../../engine/wifi/spec/band';
import { select, useSelected } from '../../state/selection';
import { Inspect } from './inspect';
import { describeTone, ToneMap } from './tone-map';
import { whenChanged } from './unchanged';
import { signed } from './units';

interface Props extends Omit<ComponentProps<typeof ToneMap>, 'selectedTone' | 'onPickTone'> {
  /** What the signs on the tones are. */
  signName?: string;
}

/** A tone map, with its selected tone in the inspector. */
export const Tones = whenChanged(function Tones({ selectedUser, signName = 'LTF value', ...map }: Props) {
  const picked = Number(useSelected('tone'));
  const tone = Number.isInteger(picked) ? picked : undefined;
  const owner = map.users[selectedUser ?? map.users.findIndex(({ tones }) => tones.includes(picked))];
  const sign = owner?.ltf?.[owner.tones.indexOf(picked)];
  return (
    <>
      <ToneMap
        {...map}
        selectedUser={owner && selectedUser}
        selectedTone={tone}
        onPickTone={(index) => select('tone', index)}
      />
      {tone !== undefined && (
        <Inspect
          title={`Tone ${tone}`}
          facts={{
            Carries: describeTone(map, tone),
            Frequency: `${signed((tone * TONE_KHZ) / 1000, 3)} MHz`,
            [signName]: sign ? signed(sign) : undefined,
          }}
        />
      )}
    </>
  );
});
