import { encode } from '../../bits/encode';
import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices, sum } from '../../core/collections';
import { error, info, warning, type Finding } from '../../core/finding';
import { totalTicks } from '../../core/timeline';
import { count } from '../../core/words';
import { reportOctets } from '../cir/formats';
import { BITMAP_LENGTHS } from '../params';
import { ASSUMED, BASE } from '../sources';
import { CHIP_NS, MAX_PSDU_OCTETS, RSTU_NS } from '../units';
import { BANDS, CHANNELS, exactMhz, GRID_STEPS_MHZ, overlapPercent, SUB_BAND_MHZ } from './channels';
import { STITCHING_PARAMETERS } from './format';
import type { StitchingConfig } from './lab';
import { schedule } from './schedule';
import { soundAndStitch } from './sounding';

const MAX_WINDOW_TAPS = 256;

/** One pulse, in range. */
const ISOLATED_M = 0.45;

const resolutionM = (bandwidthMhz: number) => (LIGHT_M_PER_NS * 1000) / (2 * bandwidthMhz);

function reportsByFeedback(config: StitchingConfig, stitchedTaps: number, packets: number[][]) {
  const { bitmapLength, antennas, transmissions } = config;
  const octetsOf = (carriers: number) => reportOctets(bitmapLength, bitmapLength, antennas * carriers);
  const taps = Math.min(stitchedTaps, MAX_WINDOW_TAPS);
  const window = BITMAP_LENGTHS.find((length) => length >= taps) ?? MAX_WINDOW_TAPS;
  return [
    packets.map(({ length }) => octetsOf(length)),
    [octetsOf(transmissions)],
    [reportOctets(window, taps, antennas)],
  ].map((sizes, feedback) => ({
    feedback,
    messages: sizes.length,
    octetsEach: sizes[0],
    totalOctets: sum(sizes),
  }));
}

function* rules(
  config: StitchingConfig,
  band: (typeof BANDS)[number],
  inside: number,
  stitchedTaps: number,
  octetsEach: number,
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
  const { slots, packets, timesNs, firstPacket } = schedule(config);
  const { single, corrected, uncorrected, ...sounded } = soundAndStitch(
    config,
    centersMhz,
    timesNs,
    bandwidthMhz,
  );
  const stitched = config.correction ? corrected : uncorrected;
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
    reports: reportsByFeedback(config, stitchedTaps, packets),
    /** From the first sub-band's measurement to the last one's. */
    sweepNs: timesNs[timesNs.length - 1] - timesNs[0],
    stitched: { tapNs: sounded.tapNs, phasesDeg: sounded.phasesDeg, peaksM: stitched.peaksM },
    singlePeaksM: single.peaksM,
    /** For comparison only. */
    truth: { phaseErrorDeg: sounded.phaseErrorDeg },
    field: { bits: field.bits, hex: field.hex },
  };
  const inside = subBands.filter((subBand) => subBand.inBand).length;
  const findings = [...rules(config, band, inside, stitchedTaps, result.reports[feedback].octetsEach)];
  if (totalTicks(firstPacket.spans) * CHIP_NS > slotNs) {
    findings.push(
      error('slotRstu', 'The packet with its extended gaps is longer than a slot.', ASSUMED.stitchingSlots),
    );
  }
  const lastM = stitched.curve.firstM + stitched.curve.stepM * stitched.curve.levelsDb.length;
  config.reflectors.forEach(({ rangeM }, n) => {
    if (rangeM > lastM - 0.5)
      findings.push(
        warning(
          `reflectors.${n}`,
          `The stitched window ends at ${lastM.toFixed(1)} m, too soon for reflector ${n + 1}.`,
          ASSUMED.stitchedReports,
        ),
      );
  });
  if (grid === 0 && transmissions > 1 && config.reflectors.some(({ rangeM }) => rangeM < ISOLATED_M)) {
    findings.push(
      warning(
        'grid',
        `Without overlap the phases come from the direct path, which a reflector within ${ISOLATED_M} m spoils.`,
        ASSUMED.stitching,
      ),
    );
  }
  if (!config.correction && transmissions > 1) {
    findings.push(
      warning(
        'correction',
        'The sub-bands keep their own phases, so their echoes smear instead of adding up.',
        ASSUMED.stitching,
        { label: 'Correct them', patch: { correction: true } },
      ),
    );
  }
  config.reflectors.forEach(({ speedMps }, n) => {
    const turnDeg = (720 * Math.abs(speedMps) * result.sweepNs * baseMhz * 1e-12) / LIGHT_M_PER_NS;
    const message = `Reflector ${n + 1} moves enough during the sweep to turn its echo by ${turnDeg.toFixed(0)}°, which shifts or splits its peak.`;
    if (turnDeg > 45) findings.push(warning(`reflectors.${n}`, message, ASSUMED.stitching));
  });
  const curves = { single: single.curve, corrected: corrected.curve, uncorrected: uncorrected.curve };
  return { result, plot: { band, slots, slotNs, field, firstPacket, curves }, findings };
}
