import { error, info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { RATES_MBPS } from '../packet/rates';
import type { Profile } from '../profile/profile';
import { aggregatedWindow, overrunRules } from '../profile/size';
import { slotParams } from '../profile/slots';
import { ASSUMED } from '../sources';
import { CHIPS_PER_RSTU } from '../units';
import { carrierRules } from './carriers';
import { packetChips, packetsOf, reportsOf, type Slots } from './schedule';

const SLOT_STEP_RSTU = 300;

/** The rules that a profile's carriers and their feedback can break, however its slots are laid out. */
export function* stitchingRules(profile: Profile): Generator<Finding> {
  if (!profile.stitching) return;
  yield* carrierRules(profile);
  const { neededTaps, taps } = aggregatedWindow(profile);
  if (profile.feedback === 2 && profile.resultFormat === 'window' && neededTaps > taps) {
    const message = `The stitched window needs ${neededTaps} taps, but a bitmap holds ${taps}, so the report covers less range.`;
    yield warning('bitmapLength', message, ASSUMED.stitchedReports);
  }
}

/** The slowest rate at which a report fits one slot. */
function fasterRate(profile: Profile, slotRstu: number) {
  const rateMbps = RATES_MBPS.find(
    (rate) => reportsOf({ ...profile, rateMbps: rate }, slotRstu)[0].slots === 1,
  );
  return rateMbps && { label: `Send it at ${rateMbps} Mb/s`, patch: { rateMbps } };
}

export function* packetFitRules(chips: number, slotRstu: number): Generator<Finding> {
  const packetRstu = Math.ceil(chips / CHIPS_PER_RSTU);
  if (packetRstu <= slotRstu) return;
  const longer = SLOT_STEP_RSTU * Math.ceil(packetRstu / SLOT_STEP_RSTU);
  const fix = { label: `Use ${longer} RSTU`, patch: { slotRstu: longer } };
  const message = `The sensing packet takes ${packetRstu} RSTU, more than a slot.`;
  yield error(
    'slotRstu',
    message,
    ASSUMED.stitchingSlots,
    slotParams.slotRstu.schema.safeParse(longer).success ? fix : undefined,
  );
}

/** Whether the packets and reports of a sweep fit their slots. */
export function* slotRules(profile: Profile, { slotRstu, reportSlots = 'auto' }: Slots): Generator<Finding> {
  yield* packetFitRules(packetChips(profile, packetsOf(profile)[0].length), slotRstu);
  const [largest] = reportsOf(profile, slotRstu);
  if (reportSlots !== 'auto') {
    const fix = { label: 'Give it what it needs', patch: { reportSlots: 'auto' } };
    for (const finding of overrunRules(largest, { ...profile, reportSlots })) yield { fix, ...finding };
  } else if (largest.slots > 1) {
    const message = `A report of ${count(largest.octets, 'octet')} does not fit one slot at ${profile.rateMbps} Mb/s, so it is given ${largest.slots} slots.`;
    yield info('reportSlots', message, ASSUMED.reportFrames, fasterRate(profile, slotRstu));
  }
}
