import { withRadiotap } from '../../files/capture/write';
import { bytesOfWord } from '../frames/build';
import { indices } from '../../core/collections';
import { InputError } from '../../core/input-error';
import { dbOfPower } from '../../dsp/decibel';
import { seededRandom } from '../../dsp/random';
import { channelCount, TONE_LIMITS, TONES_PER_CHANNEL } from '../band';
import { STREAM_SHIFTS_NS } from '../ofdm/shifts';
import { waveformOf } from '../waveform';
import { exchange, ordersFor } from '../uplink/exchange';
import { reach } from '../uplink/reach';
import { rateRules } from '../uplink/rules';
import { buildTbPpdu } from '../uplink/station';
import type { DruConfig, User } from './params';
import { channelsOf, primaryChannel } from './modes';
import { place, unitName, type Placed } from './place';
import { drus } from './plan';
import { densestMhz, druLtf, TONES_PER_MHZ } from './power';
import { allocationRules } from './rules';
import { allocationTrees } from './tree';

/** The regular RU whose STF tones a DRU borrows: the largest that its DBW holds. */
const STF_UNITS = { 20: '242', 40: '484', 60: '484+242', 80: '996' };

function distributedOnly({ dbw, block, size, index, streams }: User) {
  const { csdStart } = drus(dbw, size)[index - 1];
  const csdIndices = indices(streams).map(
    (stream) => ((csdStart - 1 + stream) % STREAM_SHIFTS_NS.length) + 1,
  );
  const { ltf, paprDb } = druLtf(dbw, size, index);
  return {
    csdStart,
    csdIndices,
    csdNs: csdIndices.map((i) => STREAM_SHIFTS_NS[i - 1]),
    stfUnit: STF_UNITS[dbw],
    legacyChannels: channelsOf({ dbw, block }),
    ltf,
    ltfPaprDb: paprDb,
  };
}

const NOT_DISTRIBUTED = {
  csdStart: null,
  csdIndices: null,
  csdNs: null,
  stfUnit: null,
  legacyChannels: null,
  ltf: null,
  ltfPaprDb: null,
};
const NOT_PLACED = {
  shift: null,
  tonesPerMhz: null,
  powerGainDb: null,
  powerDbm: null,
  regularPowerDbm: null,
};

function describeUser(config: DruConfig, user: User, placed: Placed | undefined) {
  const name = unitName(user);
  if (!placed)
    return {
      name,
      ...user,
      subblock: null,
      tones: [] as number[],
      pilots: [] as number[],
      ...NOT_PLACED,
      ...NOT_DISTRIBUTED,
    };
  const { tones, unit, shift, subblock } = placed;
  const tonesPerMhz = densestMhz(tones);
  const powerWith = (density: number) => config.psdLimitDbmPerMhz + dbOfPower(tones.length / density);
  return {
    name,
    ...user,
    subblock,
    tones,
    pilots: unit.pilots.map((pilot) => pilot + shift),
    shift,
    tonesPerMhz,
    powerGainDb: dbOfPower(TONES_PER_MHZ / tonesPerMhz),
    powerDbm: powerWith(tonesPerMhz),
    regularPowerDbm: powerWith(TONES_PER_MHZ),
    ...(user.type === 'dru' ? distributedOnly(user) : NOT_DISTRIBUTED),
  };
}

export function run(config: DruConfig) {
  const placed = config.users.map((user, position) => place(config.bandwidth, user, position));
  const users = config.users.map((user, position) => describeUser(config, user, placed[position]));
  const { edge, dc } = TONE_LIMITS[config.bandwidth];
  const result = {
    fftSize: channelCount(config.bandwidth) * TONES_PER_CHANNEL,
    edgeTone: edge,
    dcTones: 2 * dc + 1,
    primary: primaryChannel(config),
    usedTones: new Set(placed.flatMap((entry) => entry?.tones ?? [])).size,
    users,
  };
  const uplink = config.study === 'uplink' ? exchange(config) : undefined;
  const reached = config.study === 'reach' ? reach(config, placed) : undefined;
  return {
    result: { ...result, uplink: uplink?.result ?? null, reach: reached?.result ?? null },
    plot: { ...allocationTrees(config.bandwidth), uplink: uplink?.plot, reach: reached?.plot },
    findings: [
      ...allocationRules(config, placed),
      ...(config.study === 'tones' ? [] : rateRules(config)),
      ...(uplink?.findings ?? []),
    ],
  };
}

/** The TB PPDU of one station, from its first antenna. */
export function transmit(config: DruConfig) {
  const { orders, positions } = ordersFor(config);
  const own = orders.assignments[positions.indexOf(config.station - 1)];
  if (!own) throw new InputError(`station is ${config.station}, but the Trigger names no such user.`);
  const rateMhz = 2 * config.bandwidth;
  const { chains } = buildTbPpdu(orders, own, rateMhz, seededRandom(config.seed));
  const waveform = waveformOf(
    [chains[0]],
    rateMhz,
    orders.fields,
    `UHR TB PPDU on ${unitName(own.user)}, ${config.bandwidth} MHz`,
  );
  return { waveform, findings: [...run({ ...config, study: 'tones' }).findings, ...rateRules(config)] };
}

/** The Trigger that starts the uplink. */
export function frames(config: DruConfig) {
  const bytes = withRadiotap(bytesOfWord(ordersFor(config).trigger));
  return { packets: [{ bytes, timeNs: 0 }], findings: run({ ...config, study: 'tones' }).findings };
}
