import type { Bits } from '../../../bits/bits';
import type { Ahead, Field, Format, Layout, Part } from '../../../bits/format';
import { frameCheck, frameCheckSuspects } from '../../../coding/crc';
import { info } from '../../../core/finding';
import { BASE } from '../sources';

export const FCS_BITS = 32;
export const FCS_FIELD = BASE.at('9.2.4.8');

export const FCS: Field = {
  name: 'fcs',
  label: 'FCS',
  bits: FCS_BITS,
  role: 'check',
  compute: frameCheck,
  suspects: frameCheckSuspects,
  isOptional: true,
};

/** A list goes on until only the room for the FCS is left. */
export const isBeforeFcs = ({ bitsLeft }: Ahead) => bitsLeft > FCS_BITS;

function endsInRightFcs(bits: Bits): boolean {
  const end = bits.length - FCS_BITS;
  return (
    end > 0 && end % 8 === 0 && frameCheck(bits.subarray(0, end)).every((bit, n) => bit === bits[end + n])
  );
}

/** A frame's fields and its FCS. If the input ends in the right FCS, no field is read from that. */
export function endedByFcs(fields: Layout): Layout {
  const content: Part = {
    holds: fields,
    visit({ port: { input }, out, visit }) {
      if (!input || !endsInRightFcs(input.bits)) return visit(fields);
      const { bits } = input;
      input.bits = bits.subarray(0, -FCS_BITS);
      visit(fields);
      input.bits = bits;
      const message = `The last 32 bits are the right FCS, so the fields end at bit ${bits.length - FCS_BITS}.`;
      if (out.cutAt) out.findings.push(info('', message, FCS_FIELD));
    },
  };
  return [content, FCS];
}

/** The format of a frame, for input that stops before the FCS. */
export const withoutFcs = (format: Format): Format => ({
  ...format,
  variants: format.variants.map((variant) => {
    const [{ holds }] = variant.layout as Part[];
    const visit: Part['visit'] = (cursor) => {
      if (cursor.port.input) cursor.port.input.end += FCS_BITS;
      cursor.visit(holds);
    };
    return {
      ...variant,
      layout: [{ holds, visit }],
      rules: (scope, values) => variant.rules?.(scope, { ...values, fcs: null }) ?? [],
    };
  }),
});
