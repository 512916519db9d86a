import { clamp } from '../../../engine/core/collections';
import { count } from '../../../engine/core/words';
import { change } from '../../../state/actions';
import { NumberControl } from '../../controls/number-control';
import { InputError } from '../../../engine/core/input-error';
import { useSharedRange } from '../../compare/twins';
import { AXIS_HEIGHT, drawXAxis, drawYAxis } from '../../views/canvas/axes';
import { Plot, type Frame, type Pointer } from '../../views/canvas/plot';
import { scaleLinear } from '../../views/canvas/scale';
import { Panel } from '../../views/panel';
import { fixed } from '../../views/units';
import type { Props } from './view';

const HEIGHT = 170;
const TOP = 6;
const SHOWN_DB = 30;

/** The reported taps of neighbouring frames, each aligned on its own reference. */
export function LogOverview({ config, result: { log }, plot: { overview } }: Props) {
  const peaks = overview?.rows.map(({ windowDb }) => Math.max(...windowDb.filter(Number.isFinite))) ?? [];
  const [, peakDb] = useSharedRange('log peak', [Math.max(...peaks), Math.max(...peaks)]);
  if (!log || !overview) return null;
  const { firstFrame, rows } = overview;
  const y = scaleLinear([firstFrame - 0.5, firstFrame + rows.length - 0.5], [TOP, HEIGHT - AXIS_HEIGHT]);
  const frameAt = (pointer: Pointer) =>
    clamp(Math.round(y.invert(pointer.y)), firstFrame, firstFrame + rows.length - 1);

  const draw = ({ pen, x, box }: Frame) => {
    const cell = (frame: number, bit: number, bits: number) => ({
      left: Math.round(x(config.offset + bit - 0.5)),
      right: Math.round(x(config.offset + bit + bits - 0.5)),
      top: Math.round(y(frame - 0.5)),
      bottom: Math.round(y(frame + 0.5)),
    });
    drawYAxis(pen, y, box, 'Frame', { integers: true });
    rows.forEach(({ windowDb }, row) =>
      windowDb.forEach(
        (db, bit) =>
          db > peakDb - SHOWN_DB &&
          pen.fill(cell(firstFrame + row, bit, 1), 'sensing', (1 - (peakDb - db) / SHOWN_DB) ** 1.5),
      ),
    );
    pen.tile(cell(log.frame, 0, config.bitmapLength), 'ink', 0);
    drawXAxis(pen, x, box, 'Taps after the reference', { integers: true });
  };
  const readout = (pointer: Pointer) => {
    const { firstPathTap, reportedFirstPathTap } = rows[frameAt(pointer) - firstFrame];
    const [found, logged] = [firstPathTap, reportedFirstPathTap].map((tap) =>
      tap === null ? 'none' : fixed(tap, 2),
    );
    return `Frame ${frameAt(pointer)}\nFirst path ${found}; the log says ${logged}`;
  };
  const showFrame = (frame: number, sliding: boolean) => {
    if (frame < 0 || frame >= log.frameCount)
      throw new InputError(`The frames run from 0 to ${log.frameCount - 1}.`);
    change({ frame }, sliding ? 'frame' : undefined);
  };

  return (
    <Panel
      title={`The log's ${count(log.frameCount, 'frame')}`}
      hint={`Reported taps, over ${SHOWN_DB} dB. Click a row to show it.`}
      tools={
        <div style={{ width: 230 }}>
          <NumberControl
            label="Frame"
            min={0}
            max={log.frameCount - 1}
            step={1}
            value={log.frame}
            onChange={showFrame}
          />
        </div>
      }
    >
      <Plot
        table={() => ({
          head: [
            'Frame',
            'First path (taps)',
            'As logged',
            ...Array.from(rows[0].windowDb, (_, bit) => `Tap ${config.offset + bit} (dB)`),
          ],
          rows: rows.map(({ firstPathTap, reportedFirstPathTap, windowDb }, row) => [
            firstFrame + row,
            firstPathTap,
            reportedFirstPathTap,
            ...windowDb,
          ]),
        })}
        label="The reported taps of each frame"
        axis={[config.offset - 1, config.offset + config.bitmapLength]}
        onPick={(pointer) => showFrame(frameAt(pointer), false)}
        {...{ height: HEIGHT, top: TOP, draw, readout }}
      />
    </Panel>
  );
}
