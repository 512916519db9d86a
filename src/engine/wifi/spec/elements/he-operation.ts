import { flag, reserved, type Scope } from '../../../bits/format';
import { indices } from '../../../core/collections';
import { AX } from '../sources';
import { coded, element, flags, ifSet, number } from './fields';
import { CODE } from './names';

/** From VHT Operation Information. Null if it leaves the width, 20 or 40 MHz, to the HT Operation element. */
export function vhtWidthMhz(code: number, ccfs1: number): number | null {
  if (code === 1) return ccfs1 ? 160 : 80;
  return code === 2 || code === 3 ? 160 : null;
}

function widthMhz(s: Scope): number | null {
  if (s.has6GhzInfo) return 20 * 2 ** s.channelWidth;
  return s.hasVhtInfo ? vhtWidthMhz(s.vhtChannelWidth, s.vhtCcfs1) : null;
}

export const HE_OPERATION = element(
  CODE.heOperation,
  {
    defaultPeDuration: 4,
    rtsThreshold: 1023,
    bssColor: 37,
    has6GhzInfo: 1,
    primaryChannel: 85,
    channelWidth: 3,
    ccfs0: 87,
    ccfs1: 79,
    minimumRate: 6,
  },
  [
    {
      source: AX.at('9.4.2.249'),
      layout: [
        coded('defaultPeDuration', 'Default PE Duration', 3, ['0 µs', '4 µs', '8 µs', '12 µs', '16 µs']),
        flag('twtRequired', 'TWT Required'),
        number('rtsThreshold', 'TXOP Duration RTS Threshold', 10, (value) =>
          value === 1023 ? 'Off' : `${32 * value} µs`,
        ),
        ...flags({
          hasVhtInfo: 'VHT Operation Information Present',
          coHostedBss: 'Co-Hosted BSS',
          erSuDisable: 'ER SU Disable',
          has6GhzInfo: '6 GHz Operation Information Present',
        }),
        reserved('reserved', 6),
        number('bssColor', 'BSS Color', 6),
        ...flags({ partialBssColor: 'Partial BSS Color', bssColorDisabled: 'BSS Color Disabled' }),
        ...indices(8).map((n) => ({
          ...coded(`basicMcs${n + 1}Ss`, `Basic HE-MCS, ${n + 1} SS`, 2, ['0-7', '0-9', '0-11', 'None']),
          short: `${n + 1} SS`,
          fill: n ? 3 : 0,
        })),
        ifSet(
          'hasVhtInfo',
          number(
            'vhtChannelWidth',
            'VHT Channel Width',
            8,
            (value) => ['20 or 40 MHz', '80 MHz or more', '160 MHz', '80+80 MHz'][value] ?? 'Reserved',
          ),
          number('vhtCcfs0', 'VHT CCFS0', 8),
          number('vhtCcfs1', 'VHT CCFS1', 8),
        ),
        ifSet(
          'coHostedBss',
          number('maxCoHostedBssid', 'Max Co-Hosted BSSID Indicator', 8, (value) =>
            value > 8 ? 'Reserved' : `Up to ${2 ** value}`,
          ),
        ),
        ifSet(
          'has6GhzInfo',
          number('primaryChannel', 'Primary Channel', 8),
          coded('channelWidth', 'Channel Width', 2, ['20 MHz', '40 MHz', '80 MHz', '160 or 80+80 MHz']),
          flag('duplicateBeacon', 'Duplicate Beacon'),
          // 802.11ax gave it three bits, and later revisions a fourth.
          number('regulatoryInfo', 'Regulatory Info', 4),
          reserved('controlReserved', 1),
          number('ccfs0', 'CCFS0', 8),
          number('ccfs1', 'CCFS1', 8),
          number('minimumRate', 'Minimum Rate', 8, (value) => `${value} Mb/s`),
        ),
      ],
      derive: (s) => ({ widthMhz: widthMhz(s) }),
    },
  ],
);
