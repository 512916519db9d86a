// The formats as users meet them: beside its own rules, each word is held to those of the PPDU that it describes.
import type { Format, Values, Variant } from '../../../bits/format';
import { memoize } from '../../../core/collections';
import { contentChannelFormat } from '../../spec/sig/content-channel';
import type { SigLayout } from '../../spec/sig/layouts';
import { HE_SIG_A } from '../../spec/sig/older';
import { triggerFormat } from '../../spec/trigger/format';
import { U_SIG } from '../../spec/u-sig/formats';
import { fieldOf, rulesOfKnown, type Known } from './known';
import { knownOfHeSigA, knownOfSig, knownOfTrigger, knownOfUSig } from './words';

function checked(format: Format, knownOf: (values: Values) => Known & { firstUser?: number }): Format {
  const variants = format.variants.map((variant): Variant => ({
    ...variant,
    rules(scope, fields) {
      const values = { ...fields, ...variant.derive?.(scope, fields) };
      const { firstUser, ...known } = knownOf(values);
      return [
        ...(variant.rules?.(scope, fields) ?? []),
        ...rulesOfKnown(known).map((finding) => ({
          ...finding,
          path: fieldOf(finding.path, values, firstUser) ?? '',
        })),
      ];
    },
  }));
  return { ...format, variants };
}

export const CHECKED_U_SIG = checked(U_SIG, knownOfUSig);
export const CHECKED_HE_SIG_A = checked(HE_SIG_A, knownOfHeSigA);
export const checkedSig = (layout: SigLayout) =>
  checked(contentChannelFormat(layout), (values) => knownOfSig(layout, values));
/** `primary` is the primary 80 MHz, from the lowest. */
export const checkedTrigger = memoize((primary: number) =>
  checked(triggerFormat(primary), (values) => knownOfTrigger(values, primary)),
);
