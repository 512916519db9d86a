import { encode } from '../../bits/encode';
import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { error, info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { reportOctets } from '../cir/formats';
import { BITMAP_LENGTHS } from '../params';
import { ASSUMED, BASE } from '../sources';
import { MAX_PSDU_OCTETS, RSTU_NS } from '../units';
import { BANDS, CHANNELS, exactMhz, GRID_STEPS_MHZ, overlapPercent, SUB_BAND_MHZ } from './channels';
import { STITCHING_PARAMETERS } from './format';
import type { StitchingConfig } from './lab';

const MAX_WINDOW_TAPS = 256;
const RESPONSE_REACH_M = 0.75;
const RESPONSE_POINTS = 601;

const resolutionM = (bandwidthMhz: number) => (LIGHT_M_PER_NS * 1000) / (2 * bandwidthMhz);

/** The magnitude that a point target gives through a flat band, against the range from it. */
function rangeResponse(bandwidthMhz: number): Float32Array {
  return Float32Array.from(indices(RESPONSE_POINTS), (i) => {
    const x =
      (Math.PI * RESPONSE_REACH_M * ((2 * i) / (RESPONSE_POINTS - 1) - 1)) / resolutionM(bandwidthMhz);
    return x ? Math.abs(Math.sin(x) / x) : 1;
  });
}

function reportsByFeedback({ bitmapLength, antennas, transmissions }: StitchingConfig, stitchedTaps: number) {
  const taps = Math.min(stitchedTaps, MAX_WINDOW_TAPS);
  const window = BITMAP_LENGTHS.find((length) => length >= taps) ?? MAX_WINDOW_TAPS;
  return [
    { messages: transmissions, octetsEach: reportOctets(bitmapLength, bitmapLength, antennas) },
    { messages: 1, octetsEach: reportOctets(bitmapLength, bitmapLength, antennas * transmissions) },
    { messages: 1, octetsEach: reportOctets(window, taps, antennas) },
  ].map((report, feedback) => ({ feedback, ...report, totalOctets: report.messages * report.octetsEach }));
}

/** What each slot holds. `covers` lists the transmissions that it sends or reports on. */
function schedule({ transmissions, feedback }: StitchingConfig) {
  const all = indices(transmissions);
  const slot = (kind: 'sensing' | 'report', covers: number[]) => ({ kind, covers });
  if (feedback === 0) return all.flatMap((n) => [slot('sensing', [n]), slot('report', [n])]);
  return [...all.map((n) => slot('sensing', [n])), slot('report', all)];
}

function* rules(
  config: StitchingConfig,
  band: (typeof BANDS)[number],
  inside: number,
  stitchedTaps: number,
): Generator<Finding> {
  const { transmissions, baseChannel } = config;
  if (inside < transmissions) {
    const which =
      inside + 1 === transmissions
        ? `Transmission ${transmissions} leaves`
        : `Transmissions ${inside + 1} to ${transmissions} leave`;
    const message = `${which} the ${band.name}, which spans ${band.fromMhz} to ${band.toMhz} MHz.`;
    const fix = { label: `Use ${count(inside, 'transmission')}`, patch: { transmissions: inside } };
    yield error('transmissions', message, ASSUMED.bandEdges, fix);
  }
  const { widthMhz } = CHANNELS[baseChannel];
  if (widthMhz !== SUB_BAND_MHZ) {
    const message = `Channel ${baseChannel} is ${widthMhz} MHz wide. Only its centre is used: the grids are made for sub-bands of ${SUB_BAND_MHZ} MHz.`;
    yield info('baseChannel', message, BASE.at('Table 15-11'));
  }
  const { octetsEach } = reportsByFeedback(config, stitchedTaps)[config.feedback];
  if (octetsEach > MAX_PSDU_OCTETS) {
    const message = `A report of ${count(octetsEach, 'octet')} needs at least ${Math.ceil(octetsEach / MAX_PSDU_OCTETS)} packets, but is drawn in one slot.`;
    yield warning('feedback', message, ASSUMED.stitchingSlots);
  }
  if (config.feedback === 2 && stitchedTaps > MAX_WINDOW_TAPS) {
    const message = `The stitched window needs ${stitchedTaps} taps, but a bitmap holds ${MAX_WINDOW_TAPS}, so the report covers less range.`;
    yield warning('bitmapLength', message, ASSUMED.stitchedReports);
  }
}

export function run(config: StitchingConfig) {
  const { baseChannel, direction, grid, transmissions, feedback } = config;
  const stepMhz = GRID_STEPS_MHZ[grid];
  const baseMhz = CHANNELS[baseChannel].centerMhz;
  const centersMhz = indices(transmissions).map((n) =>
    exactMhz(baseMhz + (direction === 'up' ? n : -n) * stepMhz),
  );
  const band = BANDS.findLast(({ fromMhz }) => fromMhz < baseMhz) ?? BANDS[0];
  const subBands = centersMhz.map((centerMhz) => {
    const [fromMhz, toMhz] = [-1, 1].map((side) => exactMhz(centerMhz + (side * SUB_BAND_MHZ) / 2));
    return { fromMhz, toMhz, inBand: fromMhz >= band.fromMhz && toMhz <= band.toMhz };
  });
  const bandwidthMhz = exactMhz(SUB_BAND_MHZ + (transmissions - 1) * stepMhz);
  const stitchedTaps = Math.ceil(exactMhz((config.bitmapLength * bandwidthMhz) / SUB_BAND_MHZ));
  const slots = schedule(config);
  const slotNs = config.slotRstu * RSTU_NS;
  const field = encode(STITCHING_PARAMETERS, {
    direction: Number(direction === 'up'),
    baseChannel,
    grid,
    transmissionsMinus1: transmissions - 1,
    feedback,
  });

  const result = {
    centersMhz,
    subBands,
    stepMhz,
    overlapPercent: overlapPercent(grid),
    bandwidthMhz,
    rangeResolutionM: resolutionM(bandwidthMhz),
    subBandResolutionM: resolutionM(SUB_BAND_MHZ),
    durationNs: slots.length * slotNs,
    reports: reportsByFeedback(config, stitchedTaps),
    field: { bits: field.bits, hex: field.hex },
  };
  const response = {
    reachM: RESPONSE_REACH_M,
    subBand: rangeResponse(SUB_BAND_MHZ),
    stitched: rangeResponse(bandwidthMhz),
  };
  const inside = subBands.filter((subBand) => subBand.inBand).length;
  return {
    result,
    plot: { band, slots, slotNs, field, response },
    findings: [...rules(config, band, inside, stitchedTaps)],
  };
}
