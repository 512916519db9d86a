import type { ComponentProps } from 'react';
import type { Picture } from '../../../engine/wifi/labs/picture';
import { Tones } from '../../views/tones';

type Props = Pick<
  ComponentProps<typeof Tones>,
  'bandwidth' | 'punctured' | 'users' | 'selectedUser' | 'onPickChannel'
> &
  Pick<Picture, 'allocation'>;

/** The users' RUs. In OFDMA, each 20 MHz channel shows its RU Allocation value and the content channel that has it. */
export function Allocation({ allocation, ...map }: Props) {
  const labelsOf = (channel: number) => {
    const entry = allocation?.[channel];
    if (!entry) return ['Not received', '?'];
    const content = `CC ${(channel % 2) + 1}`;
    return [
      `${content}, value ${entry.value}: ${entry.meaning}`,
      `${content}: ${entry.value}`,
      `${entry.value}`,
    ];
  };
  return (
    <Tones
      {...map}
      title="RU allocation"
      hint={
        allocation
          ? 'Above each 20 MHz is its RU Allocation value.'
          : 'No RU Allocation is sent: U-SIG, or for a TB PPDU the Trigger, gives the tones.'
      }
      channelLabels={allocation && labelsOf}
      allowsSharing
    />
  );
}
