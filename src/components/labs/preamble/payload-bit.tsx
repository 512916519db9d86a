import { ascending, clamp } from '../../../engine/core/collections';
import { citation } from '../../../engine/core/source';
import { numbered } from '../../../engine/core/words';
import { BE_BASE } from '../../../engine/wifi/spec/sources';
import { change } from '../../../state/actions';
import { select, useSelected } from '../../../state/selection';
import { useSharedRange } from '../../compare/twins';
import { Menu } from '../../controls/choice';
import { useConfigValue } from '../../controls/control';
import { IconButton } from '../../shell/icon';
import { Plot, type Pointer } from '../../views/canvas/plot';
import { Inspect } from '../../views/inspect';
import { Panel } from '../../views/panel';
import { fixed, signed } from '../../views/units';
import { drawPayloadBit, toneRangeOf, HEIGHT, ROWS, type Trace } from './draw-payload-bit';

const TEXTS = {
  ldpc: 'The bit is scrambled, and LDPC sends it as it is, beside parity that depends on it. The parsers and the tone mapper then give it a stream and a subcarrier.',
  bcc: 'The bit is scrambled, and changes each coded bit that the encoder makes while it remembers it. The interleaver spreads those over the subcarriers.',
};

function follow(followedBit: number): void {
  change({ followedBit }, 'followedBit');
  select('payload', 'bit');
}

function nameOf({ bit, part, mpdu }: Trace): string {
  const own = `MPDU ${Number(mpdu) + 1}`;
  const place =
    { MPDU: own, FCS: `the FCS of ${own}`, Delimiter: `the delimiter of ${own}` }[part] ?? 'the padding';
  return `Bit ${fixed(bit)}, in ${place}`;
}

const tonesText = (tones: number[]) =>
  `${tones.length > 1 ? 'subcarriers' : 'subcarrier'} ${ascending(new Set(tones))
    .map((tone) => signed(tone))
    .join(', ')}`;

function factsOf({ bit, value, firstOctet, scrambled, seed, codeword, landings }: Trace) {
  const places = [
    ...new Set(landings.map(({ symbol, stream }) => `Symbol ${symbol + 1}, stream ${stream + 1}`)),
  ];
  const [{ points: [point], bitOfPoint, bitsPerTone } = { points: [] }] =
    landings.length === 1 ? landings : [];
  return {
    Octet: `${fixed(bit >> 3)}, B${bit & 7}`,
    Value: value,
    Scrambled: `${scrambled[bit - 8 * firstOctet]}, with the seed ${seed}`,
    Codeword:
      codeword && `${fixed(codeword.index + 1)}, bit ${fixed(codeword.at)} of ${fixed(codeword.length)}`,
    Sent: places.map((place) => {
      const own = landings.filter(
        ({ symbol, stream }) => place === `Symbol ${symbol + 1}, stream ${stream + 1}`,
      );
      return <p key={place}>{`${place}: ${tonesText(own.flatMap(({ tones }) => tones))}`}</p>;
    }),
    Point: point && `I ${signed(point.re, 3)}, Q ${signed(point.im, 3)}`,
    'Of its bits': point && `${Number(bitOfPoint) + 1} of ${bitsPerTone}`,
  };
}

/** One bit of a user's PSDU, followed through every step. Without a trace it is empty, and keeps its place. */
export function PayloadBit({
  trace,
  users,
}: {
  trace?: Trace | null;
  users: { position: number; staId: number }[];
}) {
  const isInspected = useSelected('payload') !== undefined;
  const tones = useSharedRange('subcarriers', trace ? toneRangeOf(trace) : [NaN, NaN]);
  const last = (trace?.psduBits ?? 1) - 1;
  const bit = Math.min(useConfigValue<number>('followedBit'), last);
  const bitUnder = ({ value, y }: Pointer) => {
    if (!trace || y > ROWS.Scrambled.bottom + 4) return undefined;
    const [first, bits] =
      y < ROWS.Bits.top - 8 ? [0, trace.psduBits] : [8 * trace.firstOctet, trace.plain.length];
    return first + clamp(Math.floor(value * bits), 0, bits - 1);
  };
  const tools = (
    <>
      {users.length > 1 && (
        <Menu
          label="User to follow"
          options={users.map(({ position, staId }) => ({
            value: position,
            label: `User ${position + 1}, STA ${staId}`,
          }))}
          value={trace?.position ?? 0}
          onChange={(position) => change({ followedUser: position + 1 })}
        />
      )}
      <IconButton
        icon="back"
        label="Follow the payload bit before"
        disabled={bit === 0}
        onClick={() => follow(bit - 1)}
      />
      <IconButton
        icon="forward"
        label="Follow the next payload bit"
        disabled={bit === last}
        onClick={() => follow(bit + 1)}
      />
    </>
  );
  const reached =
    trace &&
    `${numbered('symbol', [...new Set(trace.landings.map(({ symbol }) => symbol + 1))])}, ${tonesText(trace.landings.flatMap(({ tones }) => tones))}`;
  return (
    <Panel
      title="From payload bit to subcarrier"
      hint={trace ? `Click a bit. Now: ${nameOf(trace)}` : undefined}
      tools={tools}
    >
      <Plot
        table={() => ({
          head: ['Coded bit', 'Value', 'Symbol', 'Stream', 'Subcarrier', 'I', 'Q'],
          rows: (trace?.landings ?? []).flatMap(({ coded, value, symbol, stream, tones, points }) =>
            tones.map((tone, n) => [coded, value, symbol + 1, stream + 1, tone, points[n].re, points[n].im]),
          ),
        })}
        label={
          trace ? `The payload step by step. ${nameOf(trace)}, reaches ${reached}` : 'No payload is sent'
        }
        height={HEIGHT}
        axis={[0, 1]}
        left={72}
        draw={(frame) => trace && drawPayloadBit(frame, trace, tones)}
        readout={(pointer) => {
          const under = bitUnder(pointer);
          return under === undefined ? undefined : `Octet ${fixed(under >> 3)}, B${under & 7}`;
        }}
        onPick={(pointer) => {
          const under = bitUnder(pointer);
          if (under !== undefined) follow(under);
        }}
      />
      {isInspected && trace && (
        <Inspect
          title={nameOf(trace)}
          text={TEXTS[trace.codeword ? 'ldpc' : 'bcc']}
          facts={factsOf(trace)}
          citation={citation(BE_BASE.at('Data field'))}
        />
      )}
    </Panel>
  );
}
