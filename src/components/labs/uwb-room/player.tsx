import { useEffect, useState } from 'react';
import { LAST_FRAME } from '../../../engine/uwb/room/lab';
import { drift } from '../../../state/actions';
import { configOf, statusOf, useStore } from '../../../state/store';
import { IconButton } from '../../shell/icon';
import { fixed } from '../../views/units';

/** A step is this long, or one frame if that is longer. */
const STEP_S = 0.05;

/** After a pause of the page, time goes on from where it was. */
const LONGEST_JUMP_S = 0.25;

interface Props {
  frame: number;
  intervalS: number;
  /** Of a log. A simulation has no end. */
  frameCount?: number;
}

/** A log's frames run from 1, since 0 stands for its last. */
function advance(frames: number, frameCount?: number): void {
  const { frame } = configOf(useStore.getState()) as { frame: number };
  const [first, last] = frameCount ? [1, Math.max(1, frameCount - 1)] : [0, LAST_FRAME];
  const next = (frameCount ? Math.min(frame || last, last) : frame) + frames;
  drift({ frame: next > last ? first : Math.max(first, next) });
}

/** Plays in real time. Where the engine cannot keep up, it skips frames. */
export function Player({ frame, intervalS, frameCount }: Props) {
  const [isPlaying, setPlaying] = useState(false);
  useEffect(() => {
    if (!isPlaying) return;
    let lastMs = performance.now();
    let request = requestAnimationFrame(function tick() {
      request = requestAnimationFrame(tick);
      const frames = Math.floor(
        Math.min((performance.now() - lastMs) / 1000, Math.max(LONGEST_JUMP_S, 1.5 * intervalS)) / intervalS,
      );
      if (!frames || statusOf(useStore.getState()) !== 'ready') return;
      lastMs = performance.now();
      advance(frames, frameCount);
    });
    return () => cancelAnimationFrame(request);
  }, [isPlaying, intervalS, frameCount]);

  const step = (direction: number) => {
    setPlaying(false);
    advance(direction * Math.max(1, Math.round(STEP_S / intervalS)), frameCount);
  };
  return (
    <>
      <span className="muted" role="timer">
        {fixed(frame * intervalS, 2)} s
      </span>
      <IconButton icon="back" label="Step back" onClick={() => step(-1)} />
      <IconButton
        icon={isPlaying ? 'pause' : 'play'}
        label={isPlaying ? 'Pause' : 'Play'}
        onClick={() => setPlaying(!isPlaying)}
      />
      <IconButton icon="forward" label="Step forward" onClick={() => step(1)} />
    </>
  );
}
