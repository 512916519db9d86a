import { flag, reserved, type Scope } from '../../../bits/format';
import { info, warning, type Finding } from '../../../core/finding';
import { disabledChannels } from './disabled-channels';
import { coded, element, flags, ifSet, mcsMap, NARROW_RANGES, number } from './fields';
import { CODE } from './names';
import { BE_2024 } from './sources';

const SOURCE = BE_2024.at('EHT Operation element');
const WIDTHS_MHZ = [20, 40, 80, 160, 320];

const widthMhz = (s: Scope): number | undefined => WIDTHS_MHZ[s.channelWidth];
const DISABLED = disabledChannels('disabledBitmap', 'Disabled Subchannel Bitmap', widthMhz);

function* rules(s: Scope): Generator<Finding> {
  yield* DISABLED.rules(s);
  if (s.hasDisabledBitmap && !s.hasInfo)
    yield info('hasDisabledBitmap', 'Without EHT Operation Information there is no bitmap.', SOURCE);
  const width = widthMhz(s) ?? 0;
  // Channel numbers are 5 MHz apart, and the centre of a half lies a quarter of the width from that of the whole.
  if (width >= 160 && Math.abs(s.ccfs1 - s.ccfs0) !== width / 20)
    yield warning(
      'ccfs1',
      `At ${width} MHz, CCFS1 is the centre and lies ${width / 20} from CCFS0, but they are ${s.ccfs1} and ${s.ccfs0}.`,
      SOURCE,
    );
}

export const EHT_OPERATION = element(
  CODE.ehtOperation,
  {
    hasInfo: 1,
    hasDisabledBitmap: 1,
    basicRxMcs7: 1,
    basicTxMcs7: 1,
    channelWidth: 4,
    ccfs0: 79,
    ccfs1: 95,
    disabledBitmap: 0x3000,
  },
  [
    {
      source: SOURCE,
      layout: [
        ...flags({
          hasInfo: 'EHT Operation Information Present',
          hasDisabledBitmap: 'Disabled Subchannel Bitmap Present',
        }),
        coded('defaultPeDuration', 'EHT Default PE Duration', 1, ['As for HE', '20 µs']),
        flag('groupBuLimit', 'Group Addressed BU Indication Limit'),
        number('groupBuExponent', 'Group Addressed BU Indication Exponent', 2),
        flag('mcs15Disable', 'MCS 15 Disable'),
        reserved('reserved', 1),
        ...mcsMap(NARROW_RANGES, 'basic', 'Basic '),
        ifSet(
          'hasInfo',
          {
            ...coded(
              'channelWidth',
              'Channel Width',
              3,
              WIDTHS_MHZ.map((mhz) => `${mhz} MHz`),
            ),
            short: 'Width',
          },
          reserved('controlReserved', 5),
          number('ccfs0', 'CCFS0', 8),
          number('ccfs1', 'CCFS1', 8),
          ifSet('hasDisabledBitmap', DISABLED.field),
        ),
      ],
      derive: (s) => ({ widthMhz: widthMhz(s) ?? null, punctured: DISABLED.punctured(s) }),
      rules: (s) => [...rules(s)],
    },
  ],
);
