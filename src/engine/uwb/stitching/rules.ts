import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { error, info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { ASSUMED, BASE } from '../sources';
import { MAX_PSDU_OCTETS, RSTU_NS } from '../units';
import { CHANNELS, SUB_BAND_MHZ, type BANDS } from './channels';
import type { StitchingConfig } from './lab';

export const MAX_WINDOW_TAPS = 256;

/** One pulse, in range. */
const ISOLATED_M = 0.45;

export function* planRules(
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

/** Says why the stitched CIR will not show the scene. `lastM` is where its window ends. */
export function* soundingRules(
  config: StitchingConfig,
  { packetNs, sweepNs, lastM }: Record<'packetNs' | 'sweepNs' | 'lastM', number>,
): Generator<Finding> {
  const { grid, transmissions, reflectors } = config;
  if (packetNs > config.slotRstu * RSTU_NS)
    yield error(
      'slotRstu',
      'The packet with its extended gaps is longer than a slot.',
      ASSUMED.stitchingSlots,
    );
  for (const [n, { rangeM }] of reflectors.entries()) {
    const message = `The stitched window ends at ${lastM.toFixed(1)} m, too soon for reflector ${n + 1}.`;
    if (rangeM > lastM - 0.5) yield warning(`reflectors.${n}`, message, ASSUMED.stitchedReports);
  }
  if (grid === 0 && transmissions > 1 && reflectors.some(({ rangeM }) => rangeM < ISOLATED_M)) {
    const message = `Without overlap the phases come from the direct path, which a reflector within ${ISOLATED_M} m spoils.`;
    yield warning('grid', message, ASSUMED.stitching);
  }
  if (!config.correction && transmissions > 1) {
    const message = 'The sub-bands keep their own phases, so their echoes smear instead of adding up.';
    yield warning('correction', message, ASSUMED.stitching, {
      label: 'Correct them',
      patch: { correction: true },
    });
  }
  const baseMhz = CHANNELS[config.baseChannel].centerMhz;
  for (const [n, { speedMps }] of reflectors.entries()) {
    const turnDeg = (720 * Math.abs(speedMps) * sweepNs * baseMhz * 1e-12) / LIGHT_M_PER_NS;
    const message = `Reflector ${n + 1} moves enough during the sweep to turn its echo by ${turnDeg.toFixed(0)}°, which shifts or splits its peak.`;
    if (turnDeg > 45) yield warning(`reflectors.${n}`, message, ASSUMED.stitching);
  }
}
