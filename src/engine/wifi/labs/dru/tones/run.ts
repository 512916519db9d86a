import { indices } from '../../../../core/collections';
import { dbOfPower } from '../../../../dsp/decibel';
import { channelCount, TONE_LIMITS, TONES_PER_CHANNEL } from '../../../spec/band';
import { channelsOf, primaryChannel } from '../../../spec/dru/modes';
import { drus } from '../../../spec/dru/plan';
import { densestMhz, druLtf, TONES_PER_MHZ } from '../../../spec/dru/power';
import { STREAM_SHIFTS_NS } from '../../../spec/ofdm/shifts';
import type { DruConfig, User } from '../params';
import { place, unitName, type Placed } from '../place';
import { allocationFindings, idleFindings } from '../rules';
import { allocationTrees } from '../tree';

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

export const placeAll = ({ bandwidth, users }: DruConfig) =>
  users.map((user, position) => place(bandwidth, user, position));

export function run(config: DruConfig) {
  const study = studyTones(config, placeAll(config));
  return { ...study, findings: [...study.findings, ...idleFindings(config)] };
}

/** The `tones` study, which the others build on. */
export function studyTones(config: DruConfig, placed: (Placed | undefined)[]) {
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
  return {
    result: { ...result, uplink: null, reach: null },
    plot: allocationTrees(config.bandwidth),
    findings: allocationFindings(config),
  };
}
