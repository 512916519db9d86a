import { indices } from '../../../core/collections';
import { defineLab } from '../../../core/lab';
import { ASSUMED as FILES } from '../../../files/sources';
import { ASSUMED } from '../../ppdu/sources';
import { hasData, hasSig, isCoordinated } from '../../ppdu/vector';
import { ASSUMED as RECEIVER } from '../../rx/sources';
import { channelCount } from '../../spec/band';
import { ASSUMED as DATA } from '../../spec/data/sources';
import { ASSUMED as SIG } from '../../spec/sig/sources';
import { ASSUMED as COMMON } from '../../spec/sources';
import { params, user, type PreambleConfig } from './params';
import { refit } from './seating';

type Key = keyof PreambleConfig;

function unused(config: PreambleConfig, hasFile: boolean): Key[] {
  const { ppdu, phy } = config;
  if (hasFile) return Object.keys(params) as Key[];
  const unless = (isUsed: boolean, ...keys: Key[]) => (isUsed ? [] : keys);
  return [
    'ppduNumber',
    ...unless(config.bandwidth === 320, 'channelization'),
    ...unless(config.bandwidth >= 80 || config.punctured.length > 0, 'punctured'),
    ...unless(hasSig(config), 'coordination'),
    ...unless(hasSig(config) && hasData(config), 'sigMcs', 'extraSigSymbols'),
    ...unless(hasData(config), 'nominalPaddingUs'),
    ...unless(isCoordinated(config), 'bssColor2'),
    ...unless(ppdu === 'tb', 'spatialReuse2'),
    ...unless(ppdu === 'er', 'restUs'),
    ...unless(ppdu !== 'er', 'users', 'spatialReuse', 'giLtf', 'ltfSymbols', 'chain'),
    ...unless(['su', 'ndp', 'er'].includes(ppdu), 'uplink'),
    ...unless(phy === 'UHR' && (ppdu === 'su' || ppdu === 'mu-mimo'), 'interferenceMitigation'),
  ];
}

function follow(config: PreambleConfig, key: string): Partial<PreambleConfig> {
  if (key === 'bandwidth') {
    const punctured = config.punctured.filter(
      (channel) => config.bandwidth >= 80 && channel < channelCount(config.bandwidth),
    );
    return { punctured, users: refit({ ...config, punctured }) };
  }
  if (key === 'ppdu') return { users: refit(config), ...(config.ppdu === 'ndp' && { phy: 'EHT' }) };
  if (key === 'coordination' && config.coordination === 'co-bf' && config.users.length < 2)
    return { ...coBf, users: coBfUsers };
  if (key === 'coordination')
    return { nominalPaddingUs: config.coordination === 'none' ? params.nominalPaddingUs.default : 20 };
  if (key !== 'phy' || config.phy !== 'EHT') return {};
  // The nearest that EHT has.
  const users = config.users.map((one) => ({
    ...one,
    mcs: { 17: 1, 19: 3, 20: 4, 23: 7 }[one.mcs] ?? one.mcs,
    coding: one.coding === 'bcc' ? one.coding : ('ldpc' as const),
    ueqmPattern: null,
  }));
  return { users };
}

const coBfUsers = [
  user({ staId: 5, streams: 2, bss: 2 }),
  user({ staId: 17, mcs: 19 }),
  user({ staId: 23, mcs: 4 }),
];
const coBf = { ppdu: 'mu-mimo', coordination: 'co-bf', nominalPaddingUs: 20 } as const;

export const preambleLab = defineLab(params, {
  id: 'preamble',
  title: 'EHT and UHR preambles',
  shortTitle: 'Preamble',
  standard: '802.11be',
  summary:
    'From fields to samples, through a channel, to a receiver that knows nothing of the transmitter. It also reads your own IQ recordings.',
  opens: 'iq',
  sections: [
    { title: 'PPDU', keys: ['phy', 'ppdu', 'bandwidth', 'channelization', 'punctured', 'users', 'restUs'] },
    { title: 'On the air', keys: ['snrDb', 'delaySpreadNs', 'offsetPpm', 'seed'] },
    {
      title: 'SIG fields',
      keys: [
        'bssColor',
        'coordination',
        'bssColor2',
        'uplink',
        'sigMcs',
        'extraSigSymbols',
        'interferenceMitigation',
        'txop',
        'spatialReuse',
        'spatialReuse2',
      ],
      folded: true,
    },
    { title: 'Training and timing', keys: ['giLtf', 'ltfSymbols', 'nominalPaddingUs'], folded: true },
    { title: 'Radio', keys: ['band', 'chain', 'oversampling', 'ppduNumber'], folded: true },
  ],
  presets: [
    { title: 'UHR SU, 80 MHz', config: {} },
    {
      title: 'UHR OFDMA, punctured',
      config: {
        ppdu: 'ofdma',
        bandwidth: 160,
        punctured: [2],
        sigMcs: 1,
        users: [
          user({ staId: 11, size: '106+26', index: 1, mcs: 17, payloadOctets: 300 }),
          user({ staId: 12, size: '52', index: 3, coding: 'bcc', payloadOctets: 200 }),
          user({ staId: 13, size: '242', index: 2, mcs: 20, payloadOctets: 900 }),
          user({ staId: 14, size: '242', index: 4, streams: 2, ueqmPattern: 0 }),
          user({ staId: 15, size: '996', index: 2, streams: 2, payloadOctets: 9000 }),
          user({ staId: 16, size: '996', index: 2, payloadOctets: 6000 }),
        ],
      },
    },
    {
      title: 'EHT MU-MIMO, 320 MHz',
      config: {
        phy: 'EHT',
        ppdu: 'mu-mimo',
        bandwidth: 320,
        punctured: [4, 5],
        giLtf: 3,
        sigMcs: 3,
        snrDb: 24,
        users: indices(4).map((n) =>
          user({ staId: 100 + n, streams: n < 2 ? 2 : 1, mcs: 13 - n, payloadOctets: 20_000 }),
        ),
      },
    },
    {
      title: 'Unequal modulation',
      config: {
        bandwidth: 40,
        interferenceMitigation: true,
        users: [user({ staId: 291, mcs: 11, streams: 4, ueqmPattern: 2, payloadOctets: 9000 })],
      },
    },
    { title: 'Co-BF', config: { ...coBf, users: coBfUsers } },
    { title: 'Co-SR', config: { coordination: 'co-sr', nominalPaddingUs: 20 } },
    { title: 'Trigger-based', config: { ppdu: 'tb', giLtf: 3, users: [user({ size: '484', index: 2 })] } },
    { title: 'ER preamble', config: { ppdu: 'er', bandwidth: 20, snrDb: 8 } },
    { title: 'EHT sounding NDP', config: { phy: 'EHT', ppdu: 'ndp', users: [user({ streams: 4 })] } },
    {
      title: 'Co-BF in the wrong order',
      config: { ...coBf, sigMcs: 1, users: [coBfUsers[1], coBfUsers[0], coBfUsers[2]] },
    },
    { title: 'Too noisy for 16-QAM', config: { bandwidth: 20, sigMcs: 3, snrDb: 3 } },
  ],
  assumptions: [
    ...Object.values(ASSUMED),
    SIG.muMimoUser,
    SIG.disregardRows,
    SIG.dcm,
    DATA.imPilots,
    COMMON.ofdmaPatterns,
    COMMON.spatialReuse,
    ...Object.values(RECEIVER),
    FILES.recordings,
  ],
  unused,
  follow,
  load: () => import('./run'),
});
