import { indices } from '../../../core/collections';
import { defineLab } from '../../../core/lab';
import { ASSUMED as FILES } from '../../../files/sources';
import { ASSUMED } from '../../ppdu/sources';
import { ASSUMED as RECEIVER } from '../../rx/sources';
import { channelCount } from '../../spec/band';
import { ASSUMED as DATA } from '../../spec/data/sources';
import { ASSUMED as SIG } from '../../spec/sig/sources';
import { ASSUMED as COMMON } from '../../spec/sources';
import { params, type PreambleConfig } from './params';
import { refit } from './seating';
import { ASSUMED as OWN } from './sources';
import { unused } from './unused';
import { user } from './user-params';

function follow(config: PreambleConfig, key: string): Partial<PreambleConfig> {
  if (key === 'bandwidth') {
    const punctured = config.punctured.filter(
      (channel) => config.bandwidth >= 80 && channel < channelCount(config.bandwidth),
    );
    return { punctured, users: refit({ ...config, punctured }) };
  }
  // What is typed or pasted is mostly too short for 2xLDPC.
  if (/^users\.\d+\.payload$/.test(key))
    return {
      users: config.users.map((one) =>
        one.payload !== 'random' && one.coding === '2xldpc' && !one.content
          ? { ...one, coding: 'ldpc' }
          : one,
      ),
    };
  if (key === 'ppdu' && config.ppdu === 'elr')
    return {
      bandwidth: 20,
      punctured: [],
      uplink: true,
      users: [user({ staId: config.users.at(0)?.staId ?? 1, mcs: 0, payloadOctets: 100 })],
    };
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
  title: 'Wi-Fi PPDU',
  standard: '802.11be',
  summary:
    'From frames to samples, through a channel, to a receiver that knows nothing of the transmitter. It also takes your own IQ recordings down to frames and EVM.',
  opens: 'iq',
  sections: [
    {
      title: 'PPDU',
      keys: [
        'phy',
        'ppdu',
        'bandwidth',
        'channelization',
        'punctured',
        'primary',
        'withTrigger',
        'rateMbps',
        'users',
        'restUs',
      ],
    },
    { title: 'On the air', keys: ['snrDb', 'delaySpreadNs', 'offsetPpm', 'otherApDb', 'seed'] },
    {
      title: 'Impairments',
      keys: ['backOffDb', 'phaseNoiseDeg', 'iqGainDb', 'iqPhaseDeg', 'leakageDb', 'dcDb', 'windowNs'],
      folded: true,
    },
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
    {
      title: 'Training and timing',
      keys: [
        'giLtf',
        'ltfSymbols',
        'nominalPaddingUs',
        'extensionUs',
        'dataSymbols',
        'paddingFactor',
        'ldpcExtra',
      ],
      folded: true,
    },
    {
      title: 'Radio',
      keys: ['band', 'station', 'chain', 'antennas', 'oversampling', 'allChains', 'asReceived'],
      folded: true,
    },
    { title: 'Followed', keys: ['followedUser', 'followedBit'], folded: true },
    { title: 'Recording', keys: ['ppduNumber', 'trigger'] },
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
        snrDb: 24,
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
        snrDb: 42,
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
        snrDb: 34,
        users: [user({ staId: 291, mcs: 11, streams: 4, ueqmPattern: 2, payloadOctets: 9000 })],
      },
    },
    { title: 'Co-BF', config: { ...coBf, users: coBfUsers } },
    {
      title: 'Co-SR',
      config: {
        coordination: 'co-sr',
        nominalPaddingUs: 20,
        snrDb: 24,
        users: [user({ staId: 291 }), user({ staId: 7, mcs: 4, bss: 2 })],
      },
    },
    {
      title: 'Trigger-based',
      config: { ppdu: 'tb', giLtf: 3, snrDb: 22, users: [user({ size: '484', index: 2 })] },
    },
    {
      title: 'A Trigger, DRUs and an MRU',
      config: {
        ppdu: 'tb',
        bandwidth: 160,
        giLtf: 3,
        withTrigger: true,
        rateMbps: 24,
        snrDb: 24,
        users: [
          user({ staId: 5, size: '242', dbw: 80, mcs: 19, payloadOctets: 600 }),
          user({ staId: 6, size: '106', index: 5, dbw: 80, payloadOctets: 400 }),
          user({ staId: 7, size: '484+242', index: 8, payloadOctets: 2400 }),
        ],
      },
    },
    {
      title: 'A real transmitter',
      config: {
        phy: 'EHT',
        bandwidth: 40,
        oversampling: 4,
        windowNs: 100,
        backOffDb: 9,
        phaseNoiseDeg: 0.6,
        iqGainDb: 0.1,
        iqPhaseDeg: 0.8,
        leakageDb: -35,
        snrDb: 50,
        users: [user({ mcs: 9, payloadOctets: 12_000 })],
      },
    },
    {
      title: 'A text in non-HT',
      config: {
        ppdu: 'non-ht',
        bandwidth: 40,
        rateMbps: 24,
        users: [user({ payload: 'text', content: 'Hello, air!' })],
      },
    },
    { title: 'ER preamble', config: { ppdu: 'er', bandwidth: 20, snrDb: 8 } },
    { title: 'EHT sounding NDP', config: { phy: 'EHT', ppdu: 'ndp', users: [user({ streams: 4 })] } },
    {
      title: 'Co-BF in the wrong order',
      config: { ...coBf, sigMcs: 1, users: [coBfUsers[1], coBfUsers[0], coBfUsers[2]] },
    },
    { title: 'Too noisy for 16-QAM', config: { bandwidth: 20, sigMcs: 3, snrDb: 3 } },
  ],
  firstCurves: [
    ['snrDb=20:50:10', 'received.data.0.evmDb'],
    ['bandwidth', 'txtimeUs'],
  ],
  assumptions: [
    ...Object.values(ASSUMED),
    ...Object.values(OWN),
    SIG.muMimoUser,
    SIG.disregardRows,
    SIG.dcm,
    ...Object.values(DATA),
    COMMON.ofdmaPatterns,
    COMMON.spatialReuse,
    COMMON.nominalPadding,
    COMMON.tbEvm,
    COMMON.unusedToneEvm,
    COMMON.elrEvm,
    ...Object.values(RECEIVER),
    FILES.recordings,
    FILES.trials,
  ],
  unused,
  follow,
  load: () => import('./run'),
});
