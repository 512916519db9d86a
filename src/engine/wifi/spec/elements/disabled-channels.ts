import type { Field, Scope } from '../../../bits/format';
import { indices } from '../../../core/collections';
import { error, info, type Finding } from '../../../core/finding';
import { describePuncturing, nonOfdmaPatterns } from '../u-sig/puncturing';
import { BE_2024 } from './sources';

const SOURCE = BE_2024.at('Preamble puncturing operation');

/** A Disabled Subchannel Bitmap: a 1 for each punctured 20 MHz, from the lowest. The width may be unknown. */
export function disabledChannels(name: string, label: string, widthMhz: (s: Scope) => number | undefined) {
  const pattern = (value: number, s: Scope) =>
    indices((widthMhz(s) ?? 320) / 20).map((n) => 1 - ((value >> n) & 1));
  const field: Field = {
    name,
    label,
    bits: 16,
    pattern,
    meaning: (value, s) => describePuncturing(pattern(value, s)),
  };
  const punctured = (s: Scope) =>
    pattern(s[name] ?? 0, s).flatMap((sent, channel) => (sent ? [] : [channel]));

  function* rules(s: Scope): Generator<Finding> {
    const width = widthMhz(s);
    if (!s[name] || !width) return;
    const sent = pattern(s[name], s);
    if (s[name] >> sent.length)
      yield info(name, `${label} has bits set beyond the ${width} MHz. A receiver ignores them.`, SOURCE);
    if (!nonOfdmaPatterns(width).some((allowed) => allowed.join() === sent.join()))
      yield error(
        name,
        `${describePuncturing(sent)} is not one of the non-OFDMA patterns of ${width} MHz.`,
        SOURCE,
      );
  }
  return { field, punctured, rules };
}
