import type { ReactNode } from 'react';
import { ascending, clamp } from '../../../engine/core/collections';
import { citation } from '../../../engine/core/source';
import { numbered } from '../../../engine/core/words';
import type { Steps } from '../../../engine/wifi/labs/preamble/steps';
import { BE } from '../../../engine/wifi/spec/sources';
import { setView } from '../../../state/actions';
import { select, useSelected, useViewValue } from '../../../state/selection';
import { IconButton } from '../../shell/icon';
import { Plot, type Pointer } from '../../views/canvas/plot';
import { useZoom, ZoomButtons } from '../../views/canvas/zoom';
import { Inspect } from '../../views/inspect';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import { signed } from '../../views/units';
import { drawSteps, HEIGHT, placeOfBit, ROWS, shareAt } from './draw-steps';
import { landingsOf } from './trace';

/** The first bit of the BSS color, or of whatever another word has there. */
const FIRST_BIT = 7;

export const followBit = (bit: number) => setView({ bit: String(bit) });

const LEGEND: LegendEntry[] = [
  ['The bit, and the coded bits that carry it', 'accent'],
  ['CRC or parity', 'sensing', 'tint'],
  ['I', 'faint', 'dot'],
  ['Q', 'faint', 'ring'],
  ['Pilot', 'payload', 'diamond'],
];

/** One word from its fields to its samples, with one bit followed through every step. */
export function StepsPanel({ steps, picker }: { steps: Steps; picker: ReactNode }) {
  const { symbols, word, name } = steps;
  const wanted = Number(useViewValue('bit') ?? FIRST_BIT);
  const bit = Number.isInteger(wanted) ? clamp(wanted, 0, steps.bits.length - 1) : FIRST_BIT;
  const isInspected = useSelected('step') !== undefined;
  const landings = landingsOf(steps, bit);
  const shown = symbols[0].bitsPerTone > 1 ? 1 : 2;
  const first = Math.floor(placeOfBit(steps, bit) / shown) * shown;
  const zoom = useZoom(`steps.${name}`, [0, symbols.length], 0.2, [first, first + shown]);
  const fieldOf = (position: number) =>
    word.fields.find(({ lsb, bits }) => position >= lsb && position < lsb + bits);
  const nameOf = (position: number) => `B${position}, ${fieldOf(position)?.label ?? 'padding'}`;

  /** Further down, the newest bit that went into the coded bit under the pointer. */
  const bitUnder = ({ value, y }: Pointer) => {
    const { firstCoded, destinations } = symbols[clamp(Math.floor(value), 0, symbols.length - 1)];
    const position = clamp(Math.floor(shareAt(value) * destinations.length), 0, destinations.length - 1);
    if (y > ROWS.Interleaver.bottom + 4) return undefined;
    return (firstCoded + (y > ROWS.Interleaver.top - 8 ? destinations.indexOf(position) : position)) >> 1;
  };
  const pick = (position?: number) => {
    if (position === undefined) return;
    followBit(position);
    select('step', 'bit');
  };
  const tonesBySymbol = [...new Set(landings.map(({ symbol }) => symbol))].map((symbol) => {
    const tones = ascending(
      new Set(landings.flatMap((landing) => (landing.symbol === symbol ? landing.tones : []))),
    );
    return [`Symbol ${symbol + 1}`, `Subcarriers ${tones.map((tone) => signed(tone)).join(', ')}`];
  });

  const tools = (
    <>
      {picker}
      <IconButton
        icon="back"
        label="Follow the bit before"
        disabled={bit === 0}
        onClick={() => pick(bit - 1)}
      />
      <IconButton
        icon="forward"
        label="Follow the next bit"
        disabled={bit === steps.bits.length - 1}
        onClick={() => pick(bit + 1)}
      />
      <ZoomButtons zoom={zoom} around={placeOfBit(steps, bit)} />
    </>
  );
  return (
    <Panel title="From bit to subcarrier" hint={`Click a bit. Now: ${nameOf(bit)}`} tools={tools}>
      <Plot
        table={() => ({
          head: ['Symbol', 'Modulation', 'Subcarrier', 'I', 'Q'],
          rows: symbols.flatMap(({ tones, data, modulation }, symbol) =>
            tones.map((tone, n) => [symbol + 1, modulation, tone, data.re[n], data.im[n]]),
          ),
        })}
        label={`${name} step by step. ${nameOf(bit)} reaches ${tonesBySymbol.map((entry) => entry.join(': ')).join('; ')}`}
        height={HEIGHT}
        axis={zoom}
        left={72}
        draw={(frame) => drawSteps(frame, steps, bit, landings)}
        readout={(pointer) => {
          const position = bitUnder(pointer);
          return position === undefined ? undefined : nameOf(position);
        }}
        onPick={(pointer) => pick(bitUnder(pointer))}
      />
      <Legend entries={name === 'L-SIG' ? [...LEGEND, ['Known edge tone', 'preamble', 'diamond']] : LEGEND} />
      {isInspected && (
        <Inspect
          title={`${name}, ${nameOf(bit)}`}
          text="The encoder remembers six bits, so each bit changes up to ten coded bits. The interleaver spreads them, so that a faded subcarrier costs only one."
          facts={{
            Value: steps.bits[bit],
            'Coded bits': [...new Set(landings.map(({ coded }) => coded))].join(', '),
            ...Object.fromEntries(tonesBySymbol),
            'Sent on': steps.channels.length ? numbered('channel', steps.channels) : 'No channel',
          }}
          citation={citation(BE.at('34.3.11.7.4'))}
        />
      )}
    </Panel>
  );
}
