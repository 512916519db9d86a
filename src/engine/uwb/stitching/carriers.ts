import { indices } from '../../core/collections';
import { error, info, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { ASSUMED, BASE } from '../sources';
import { BANDS, CHANNELS, exactMhz, GRID_STEPS_MHZ, SUB_BAND_MHZ } from './channels';

/** What Table 6 says of the carriers. */
export interface Carriers {
  baseChannel: number;
  direction: 'up' | 'down';
  grid: number;
  transmissions: number;
}

export const bandwidthMhzOf = ({ grid, transmissions }: Pick<Carriers, 'grid' | 'transmissions'>) =>
  exactMhz(SUB_BAND_MHZ + (transmissions - 1) * GRID_STEPS_MHZ[grid]);

export function carrierPlan({ baseChannel, direction, grid, transmissions }: Carriers) {
  const baseMhz = CHANNELS[baseChannel].centerMhz;
  const centersMhz = indices(transmissions).map((n) =>
    exactMhz(baseMhz + (direction === 'up' ? n : -n) * GRID_STEPS_MHZ[grid]),
  );
  const band = BANDS.findLast(({ fromMhz }) => fromMhz < baseMhz) ?? BANDS[0];
  const subBands = centersMhz.map((centerMhz) => {
    const [fromMhz, toMhz] = [-1, 1].map((side) => exactMhz(centerMhz + (side * SUB_BAND_MHZ) / 2));
    return { fromMhz, toMhz, inBand: fromMhz >= band.fromMhz && toMhz <= band.toMhz };
  });
  return { centersMhz, band, subBands };
}

/** For a config and for a decoded field alike. */
export function* carrierRules(carriers: Carriers): Generator<Finding> {
  const { transmissions, baseChannel } = carriers;
  const { band, subBands } = carrierPlan(carriers);
  const inside = subBands.filter(({ inBand }) => inBand).length;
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
}
