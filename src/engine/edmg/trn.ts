import { indices } from '../core/collections';
import { TRN_SUBFIELD } from './blocks';

/** The shape of the TRN field, in counts. */
export interface TrnShape {
  stations: number;
  trnUnits: number;
  trnP: number;
  trnM: number;
  trnN: number;
  unitsPerBeam: number;
  sequenceLength: number;
}

/** The Sync beam of a station from 1, a beam of the sweep from 0, or with neither the beam of the preamble. */
export interface Beam {
  station?: number;
  swept?: number;
}

const TRANSITION_TC = 1536;

export const subfieldTc = ({ sequenceLength }: TrnShape) => TRN_SUBFIELD.length * sequenceLength;
export const transitionSubfields = (shape: TrnShape) => TRANSITION_TC / subfieldTc(shape);

/** The subfields of a TRN unit that are left for the sweep. Negative if the stations do not fit. */
export const sweepSubfields = ({ stations, trnP, trnM }: TrnShape) => trnM - (stations - 1) * trnP;

export function sweptBeams(shape: TrnShape): number {
  const { trnUnits, unitsPerBeam, trnN } = shape;
  const sweep = Math.max(0, sweepSubfields(shape));
  return unitsPerBeam > 1 && sweep ? Math.ceil(trnUnits / unitsPerBeam) : trnUnits * Math.ceil(sweep / trnN);
}

export function trnTc(shape: TrnShape): number {
  const { stations, trnP, trnUnits } = shape;
  const unit = stations * trnP + Math.max(0, sweepSubfields(shape));
  return TRANSITION_TC + (trnUnits * unit + trnP) * subfieldTc(shape);
}

/** One for each subfield of the TRN field. */
export function trnBeams(shape: TrnShape): Beam[] {
  const { stations, trnP, trnN, trnUnits, unitsPerBeam } = shape;
  const sweep = Math.max(0, sweepSubfields(shape));
  const unitOf = (unit: number) => [
    ...indices(stations * trnP).map((n) => ({ station: 1 + Math.floor(n / trnP) })),
    ...indices(sweep).map((n) => ({
      swept:
        unitsPerBeam > 1
          ? Math.floor(unit / unitsPerBeam)
          : unit * Math.ceil(sweep / trnN) + Math.floor(n / trnN),
    })),
  ];
  const plain = (count: number) => indices(count).map((): Beam => ({}));
  return [...plain(transitionSubfields(shape)), ...indices(trnUnits).flatMap(unitOf), ...plain(trnP)];
}
