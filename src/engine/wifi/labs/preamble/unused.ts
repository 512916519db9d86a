import { hasData, hasManyUsers, hasRus, hasSig, isCoBf, isCoSr } from '../../ppdu/vector';
import { params, type PreambleConfig } from './params';
import type { User } from './user-params';

type Key = keyof PreambleConfig;

const unless = <K>(isUsed: boolean, ...keys: K[]) => (isUsed ? [] : keys);

const hasSenders = (config: PreambleConfig) => config.ppdu === 'tb' || isCoBf(config) || isCoSr(config);

/** The keys that have no effect on this config. */
export function unused(config: PreambleConfig, hasFile: boolean): Key[] {
  const { ppdu, phy } = config;
  if (hasFile)
    return (Object.keys(params) as Key[]).filter(
      (key) => !['ppduNumber', 'trigger', 'primary'].includes(key),
    );
  const [isNonHt, isElr, isTb] = [ppdu === 'non-ht', ppdu === 'elr', ppdu === 'tb'];
  const isEht = !isNonHt && !isElr && ppdu !== 'er';
  const hasLength = hasData(config) && !isNonHt;
  return [
    'ppduNumber',
    'trigger',
    ...unless<Key>(!isNonHt && !isElr, 'phy'),
    ...unless<Key>(config.bandwidth === 320 && !isNonHt, 'channelization'),
    ...unless<Key>((config.bandwidth >= 80 && !isElr) || config.punctured.length > 0, 'punctured'),
    ...unless<Key>(isTb, 'primary', 'withTrigger', 'spatialReuse2'),
    ...unless<Key>(isNonHt || (isTb && config.withTrigger), 'rateMbps'),
    ...unless<Key>(hasSig(config), 'coordination'),
    ...unless<Key>(hasSig(config) && hasData(config), 'sigMcs', 'extraSigSymbols'),
    ...unless<Key>(hasLength && !isElr && config.extensionUs === null, 'nominalPaddingUs'),
    ...unless<Key>(hasLength || ppdu === 'ndp', 'extensionUs'),
    ...unless<Key>(hasLength, 'dataSymbols'),
    ...unless<Key>(hasLength && config.dataSymbols > 0, 'ldpcExtra'),
    ...unless<Key>(hasLength && config.dataSymbols > 0 && !isElr, 'paddingFactor'),
    ...unless<Key>(hasData(config), 'followedUser', 'followedBit'),
    ...unless<Key>(isCoBf(config) || isCoSr(config), 'bssColor2'),
    ...unless<Key>(isCoSr(config) && config.users.length > 1 && !config.station, 'otherApDb'),
    ...unless<Key>(hasSenders(config), 'station'),
    ...unless<Key>(ppdu === 'er', 'restUs'),
    ...unless<Key>(ppdu !== 'er', 'users'),
    ...unless<Key>(!isNonHt, 'bssColor', 'txop'),
    ...unless<Key>(isEht, 'spatialReuse', 'giLtf', 'ltfSymbols', 'chain'),
    ...unless<Key>(!hasManyUsers(config), 'uplink'),
    ...unless<Key>(phy === 'UHR' && (ppdu === 'su' || ppdu === 'mu-mimo'), 'interferenceMitigation'),
  ];
}

export function unusedOfUser(config: PreambleConfig, one: User): (keyof User)[] {
  const { ppdu, phy } = config;
  const isPlaced = hasRus(config) && one.size !== 'all';
  const hasRate = hasData(config) && ppdu !== 'non-ht';
  return [
    ...unless<keyof User>(hasRus(config), 'size'),
    ...unless<keyof User>(isPlaced, 'index'),
    ...unless<keyof User>(isPlaced && ppdu === 'tb' && (phy === 'UHR' || one.dbw !== null), 'dbw'),
    ...unless<keyof User>(isPlaced && ppdu === 'tb' && one.dbw !== null, 'block'),
    ...unless<keyof User>(isCoBf(config) || isCoSr(config), 'bss'),
    ...unless<keyof User>(
      hasRate && (one.ueqmPattern !== null || (phy === 'UHR' && (ppdu === 'su' || ppdu === 'ofdma'))),
      'ueqmPattern',
    ),
    ...unless<keyof User>(one.ueqmPattern === null && hasSig(config) && ppdu !== 'mu-mimo', 'beamformed'),
    ...unless<keyof User>(hasRate, 'mcs', 'coding'),
    ...unless<keyof User>(ppdu !== 'non-ht', 'streams'),
    ...unless<keyof User>(hasData(config), 'staId', 'payload', 'scramblerSeed'),
    ...unless<keyof User>(hasData(config) && one.payload !== 'random', 'content'),
    ...unless<keyof User>(hasData(config) && one.payload === 'random', 'payloadOctets'),
  ];
}
