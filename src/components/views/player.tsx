import { useEffect, useState } from 'react';
import { drift } from '../../state/actions';
import { configOf, statusOf, useStore } from '../../state/store';
import { IconButton } from '../shell/icon';
import { fixed } from './units';

/** A step is this long, or one frame if that is longer. */
const STEP_S = 0.05;

/** After a pause of the page, time goes on from where it was. */
const LONGEST_JUMP_S = 0.25;

interface Props {
  frame: number;
  intervalS: number;
  /** Of the frame, where frames are not evenly spaced. */
  timeS?: number;
  /** If it is 1, as in a log, a frame of 0 in the config stands for the last. */
  firstFrame?: number;
  lastFrame: number;
  /** How far the step buttons go. */
  stepFrames?: number;
}

function advance(frames: number, first: number, last: number): void {
  const { frame } = configOf(useStore.getState()) as { frame: number };
  const next = Math.min(frame < first ? last : frame, last) + frames;
  drift({ frame: next > last ? first : Math.max(first, next) });
}

/** Plays in real time. Where the engine cannot keep up, it skips frames. */
export function Player({ frame, intervalS, timeS, firstFrame = 0, lastFrame, stepFrames }: Props) {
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
      advance(frames, firstFrame, lastFrame);
    });
    return () => cancelAnimationFrame(request);
  }, [isPlaying, intervalS, firstFrame, lastFrame]);

  const step = (direction: number) => {
    setPlaying(false);
    advance(direction * (stepFrames ?? Math.max(1, Math.round(STEP_S / intervalS))), firstFrame, lastFrame);
  };
  return (
    <>
      <span className="muted" role="timer">
        {fixed(timeS ?? frame * intervalS, 2)} s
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
