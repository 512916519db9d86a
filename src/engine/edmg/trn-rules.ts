import type { Scope } from '../bits/format';
import { error, warning, type Finding } from '../core/finding';
import { count } from '../core/words';
import { ASSUMED, BF, TRN_FIELD } from './sources';
import { sweepSubfields, type TrnShape } from './trn';
import { isBondable, soundingOf, trnNByCode, TRN_P_BY_CODE } from './trn-fields';

const MAX_TRN_M = 16;

export function* trnRules(shape: TrnShape): Generator<Finding> {
  const { stations, trnP, trnM, trnN, trnUnits, unitsPerBeam } = shape;
  const sweep = sweepSubfields(shape);
  const oneSubfieldABeam = { label: 'Use N = 1', patch: { trnN: 1 } };
  if (sweep < 0) {
    const p = TRN_P_BY_CODE.findLast((candidate) => (stations - 1) * candidate < MAX_TRN_M) ?? 1;
    const patch = { trnP: Math.min(p, trnP), trnM: MAX_TRN_M };
    const message = `${stations} stations with P = ${trnP} take ${stations * trnP} subfields, but a unit has only P + M = ${trnP + trnM}.`;
    yield error('trnM', message, ASSUMED.trnUnit, {
      label: `Use P = ${patch.trnP} and M = ${MAX_TRN_M}`,
      patch,
    });
  } else if (sweep === 0) {
    yield warning(
      'trnM',
      'The stations take every subfield of a unit, so none is left for the sweep.',
      ASSUMED.trnUnit,
    );
  } else if (unitsPerBeam === 1 && sweep % trnN) {
    const message = `The sweep has ${count(sweep, 'subfield')}, which is not a multiple of N = ${trnN}.`;
    yield warning('trnN', message, ASSUMED.trnUnit, oneSubfieldABeam);
  }
  if (!trnNByCode(trnM).includes(trnN)) {
    yield error(
      'trnN',
      `N = ${trnN} can be signalled only when M is a multiple of ${trnN}, and M is ${trnM}.`,
      TRN_FIELD,
      oneSubfieldABeam,
    );
  }
  if (trnP === 0) {
    const fix = { label: 'Use P = 1', patch: { trnP: 1 } };
    yield warning(
      'trnP',
      'With P = 0 no station gets a phase reference in the TRN field.',
      BF.at('28.9.4.5'),
      fix,
    );
  }
  if (trnUnits % unitsPerBeam) {
    const message = `The last beam is cut short: ${count(trnUnits, 'TRN unit')} cannot be split into groups of ${unitsPerBeam}.`;
    yield warning('unitsPerBeam', message, ASSUMED.unitsPerBeam);
  }
}

const FIELD_BY_KEY: Record<string, string> = {
  trnM: 'trnUnitM',
  trnN: 'trnUnitN',
  trnP: 'trnUnitP',
  unitsPerBeam: 'rxTrnUnitsPerTx',
};

/** For a decoded header or request: the rules of a config, and those that only bits can break. */
export function* soundingFieldRules(s: Scope, stations: number): Generator<Finding> {
  if (!isBondable(s.bw))
    yield error(
      'bw',
      'A multi-static sensing PPDU takes one to four neighbouring channels.',
      BF.at('28.9.4.2'),
    );
  if (!s.trnLength)
    yield error('trnLength', 'A multi-static sensing PPDU has at least one TRN unit.', BF.at('28.9.4.2'));
  for (const finding of trnRules(soundingOf(s, stations))) {
    // A fix patches a config.
    delete finding.fix;
    yield { ...finding, path: FIELD_BY_KEY[finding.path] };
  }
}
