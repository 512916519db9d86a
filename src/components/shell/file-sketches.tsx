import { useEffect, useState } from 'react';
import { count } from '../../engine/core/words';
import { CHOICES, type ReadOptions, type Sketch } from '../../engine/files/options';
import { sketchesOf } from '../../state/files';
import type { Asking } from '../../state/store';

type Cir = NonNullable<Sketch['cir']>;

function Outline({ cir: { levels }, label }: { cir: Cir; label?: string }) {
  const points = levels.map((level, n) => `${n},${(100 - 96 * level).toFixed(1)}`).join(' ');
  const last = levels.length - 1;
  return (
    <svg
      viewBox={`0 0 ${last} 100`}
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
      aria-hidden={!label}
    >
      <polygon points={`0,100 ${points} ${last},100`} />
      <polyline points={points} />
    </svg>
  );
}

const titleOf = ({ layout, values, sampleBits }: ReadOptions) =>
  layout
    ? CHOICES.layout[layout]
    : `${CHOICES.values[values ?? 'complex']}${sampleBits ? `, ${sampleBits} bits` : ''}`;

const sizeOf = (cir: Cir) => `${count(cir.count, 'CIR')} of ${count(cir.taps, 'tap')}`;

interface Props {
  chosen: Asking['chosen'];
  /** Undefined while an answer is not valid. */
  options?: ReadOptions;
  onPick(read: ReadOptions): void;
}

/** The first CIR as the answers read it, and as other answers would. */
export function Sketches({ chosen, options, onPick }: Props) {
  const [shown, setShown] = useState<{ wanted: string; sketches: Sketch[] }>();
  const wanted = JSON.stringify(options) as string | undefined;
  useEffect(() => {
    if (!wanted) return;
    // Reading the file tells what is wrong with it, so a preview may fail in silence.
    void sketchesOf(chosen, JSON.parse(wanted) as ReadOptions)
      .catch(() => [])
      .then((sketches) => sketches && setShown({ wanted, sketches }));
  }, [chosen, wanted]);
  const [own, ...others] = shown?.sketches ?? [];
  return (
    <div className="sketches" aria-busy={wanted !== undefined && wanted !== shown?.wanted}>
      <figure>
        {own?.cir ? (
          <Outline cir={own.cir} label="The magnitude of the first CIR" />
        ) : (
          <p className="muted">{own?.problem}</p>
        )}
        <figcaption className="muted">
          {own?.cir
            ? `${sizeOf(own.cir)}. The magnitude of the first, which peaks at tap ${own.cir.peakTap}.`
            : 'No CIR to draw.'}
        </figcaption>
      </figure>
      <div className="scrolls" role="group" aria-label="Other readings">
        {others.map(
          ({ read, cir }) =>
            cir && (
              <button key={titleOf(read)} type="button" title={sizeOf(cir)} onClick={() => onPick(read)}>
                <Outline cir={cir} />
                {titleOf(read)}
              </button>
            ),
        )}
      </div>
    </div>
  );
}
