import type { ReactNode } from 'react';
import { clamp, indices } from '../../engine/core/collections';
import type { Source } from '../../engine/core/source';
import {
  channelCount,
  channelOfTone,
  TONE_KHZ,
  TONE_LIMITS,
  TONES_PER_CHANNEL,
  type Bandwidth,
} from '../../engine/wifi/spec/band';
import { AXIS_HEIGHT, drawXAxis } from './canvas/axes';
import { seriesColor, type ColorName } from './canvas/palette';
import type { Box } from './canvas/pen';
import { Plot, type Frame, type Pointer } from './canvas/plot';
import { useZoom, ZoomButtons } from './canvas/zoom';
import { Legend, Panel, type LegendEntry } from './panel';

/** One user's tones, with a sign for each if it has an LTF to show. */
export interface ToneSet {
  tones: number[];
  pilots: number[];
  ltf: number[] | null;
}

interface Props {
  bandwidth: Bandwidth;
  punctured: number[];
  primary?: number;
  users: ToneSet[];
  selectedUser?: number;
  selectedTone?: number;
  onPickTone(tone: number): void;
  onPickChannel?(channel: number): void;
  title?: string;
  hint?: string;
  /** Texts for a channel's tile, from the longest, in place of its number. */
  channelLabels?(channel: number): string[];
  /** Set if users may share an RU. */
  allowsSharing?: boolean;
  /** What the lanes are called, if not users. */
  noun?: string;
  laneName?(user: number): string;
  /** Marks the panel if the tones are assumed. */
  source?: Source;
  tools?: ReactNode;
}

type Rows = Pick<Box, 'top' | 'bottom'>;

const CHANNEL_ROW = { top: 0.5, bottom: 20.5 };
const ALL_ROW = { top: 36, bottom: 76 };
const LANES_TOP = 82;
const LANE_PX = 24;
const MAX_LANES = 9;
const LABELLED_PX = 11;

/** What a tone carries, and for whom. */
export function describeTone(
  { bandwidth, punctured, users, noun = 'User' }: Pick<Props, 'bandwidth' | 'punctured' | 'users' | 'noun'>,
  tone: number,
): string {
  const owners = users.flatMap((user, i) =>
    user.tones.includes(tone)
      ? [`${user.pilots.includes(tone) ? 'Pilot' : 'Data'} of ${noun.toLowerCase()} ${i + 1}`]
      : [],
  );
  if (owners.length) return owners.slice(0, 4).join('; ');
  const { edge, dc } = TONE_LIMITS[bandwidth];
  if (Math.abs(tone) > edge) return 'Guard';
  if (Math.abs(tone) <= dc) return 'DC';
  return punctured.includes(channelOfTone(bandwidth, tone)) ? 'Punctured' : 'Unused';
}

function drawBand({ pen, x, box }: Frame, { bandwidth, punctured, primary, channelLabels }: Props): void {
  const { edge, dc } = TONE_LIMITS[bandwidth];
  const half = (channelCount(bandwidth) * TONES_PER_CHANNEL) / 2;
  const over = (
    first: number,
    last: number,
    { top, bottom }: Rows = { ...box, top: ALL_ROW.top - 10 },
  ): Box => {
    const [left, right] = [first - 0.5, last + 0.5].map((tone) =>
      clamp(x(tone), box.left - 4, box.right + 4),
    );
    return { left, right, top, bottom };
  };
  pen.fill([over(-half, -edge - 1), over(edge + 1, half - 1)], 'gap', 0.3);
  pen.fill(over(-dc, dc), 'muted', 0.45);
  for (const [name, tones] of [
    ['Guard', over(-half, -edge - 1)],
    ['DC', over(-dc, dc)],
    ['Guard', over(edge + 1, half - 1)],
  ] as const) {
    pen.label([name], { ...tones, ...ALL_ROW });
  }
  for (const channel of indices(channelCount(bandwidth))) {
    const first = channel * TONES_PER_CHANNEL - half;
    const tile = over(first, first + TONES_PER_CHANNEL - 1, CHANNEL_ROW);
    const role = punctured.includes(channel) ? 'punctured' : channel === primary && 'primary';
    pen.tile({ ...tile, left: tile.left + 1, right: tile.right - 1 }, 'faint', 0.1, {
      dashed: role === 'punctured',
    });
    pen.label(
      channelLabels?.(channel) ?? [
        `Channel ${channel}${role ? `, ${role}` : ''}`,
        `${channel}${role === 'primary' ? ' P' : ''}`,
        `${channel}`,
      ],
      tile,
      { color: 'muted' },
    );
    if (role === 'punctured') pen.hatch(over(first, first + TONES_PER_CHANNEL - 1), 'gap');
  }
}

/** Bars for the tones, with a diamond over each pilot. Where there is room, each bar carries a text. */
function drawTones(
  { pen, x }: Frame,
  user: ToneSet,
  color: ColorName,
  { top, bottom }: Rows,
  textOf: (n: number) => string,
  alpha = 1,
): void {
  const [from, to] = x.domain();
  const pitch = x(1) - x(0);
  const width = pitch > 3 ? Math.round(pitch * 0.8) : Math.max(1, Math.floor(pitch));
  const barAt = (tone: number): Box => ({
    left: Math.round(x(tone) - width / 2),
    right: Math.round(x(tone) - width / 2) + width,
    top,
    bottom,
  });
  const isVisible = (tone: number) => tone > from - 1 && tone < to + 1;
  const isLabelled = width >= LABELLED_PX;
  pen.fill(user.tones.filter(isVisible).map(barAt), color, isLabelled ? 0.42 * alpha : alpha);
  if (isLabelled) user.tones.forEach((tone, n) => isVisible(tone) && pen.label([textOf(n)], barAt(tone)));
  for (const tone of user.pilots.filter(isVisible)) {
    const at = barAt(tone).left + width / 2;
    pen.polygon(
      [
        [at, top - 7],
        [at + 3, top - 4],
        [at, top - 1],
        [at - 3, top - 4],
      ],
      color,
      alpha,
    );
  }
}

/** Every subcarrier of a PPDU, from the whole band down to one: all users together, then each in a lane. */
export function ToneMap(props: Props) {
  const {
    bandwidth,
    users,
    selectedUser,
    selectedTone,
    onPickTone,
    onPickChannel,
    title = 'Tone map',
    noun = 'User',
    laneName = (user) => `${noun} ${user + 1}`,
  } = props;
  const half = (channelCount(bandwidth) * TONES_PER_CHANNEL) / 2;
  const zoom = useZoom('tones', [-half - 0.5, half - 0.5], 8);
  const firstLane = clamp(
    (selectedUser ?? 0) - ((selectedUser ?? 0) % MAX_LANES),
    0,
    Math.max(0, users.length - MAX_LANES),
  );
  const lanes = indices(Math.min(users.length, MAX_LANES)).map((i) => firstLane + i);
  const seen = new Set<number>();
  const shared = (props.allowsSharing ? [] : users).flatMap(({ tones }) =>
    tones.filter((tone) => seen.has(tone) || !seen.add(tone)),
  );

  const draw = (frame: Frame) => {
    const { pen, x, box } = frame;
    const rowsOf = (lane: number) => ({
      top: LANES_TOP + lane * LANE_PX + 8,
      bottom: LANES_TOP + (lane + 1) * LANE_PX - 1,
    });
    const name = (text: string, { top, bottom }: Rows, bold: boolean) =>
      pen.text(text, box.left - 6, (top + bottom) / 2, {
        align: 'right',
        bold,
        color: bold ? 'ink' : 'muted',
      });
    name('All', ALL_ROW, false);
    lanes.forEach((user, lane) => name(laneName(user), rowsOf(lane), user === selectedUser));
    pen.within(box, () => {
      drawBand(frame, props);
      users.forEach((user, i) =>
        drawTones(
          frame,
          user,
          seriesColor(i),
          ALL_ROW,
          () => `${i + 1}`,
          (selectedUser ?? i) === i ? 1 : 0.3,
        ),
      );
      drawTones(
        frame,
        { tones: [...new Set(shared)], pilots: [], ltf: null },
        'error',
        { top: ALL_ROW.bottom + 1, bottom: LANES_TOP },
        () => '',
      );
      lanes.forEach((user, lane) => {
        const { ltf } = users[user];
        if (user === selectedUser)
          pen.fill({ ...box, top: rowsOf(lane).top - 8, bottom: rowsOf(lane).bottom + 1 }, 'accent', 0.08);
        drawTones(frame, users[user], seriesColor(user), rowsOf(lane), (n) =>
          ltf?.[n] ? (ltf[n] > 0 ? '+' : '−') : '',
        );
      });
      if (selectedTone === undefined) return;
      const reach = Math.max(2, (x(1) - x(0)) / 2);
      pen.tile(
        {
          left: x(selectedTone) - reach,
          right: x(selectedTone) + reach,
          top: ALL_ROW.top - 10,
          bottom: box.bottom + 4,
        },
        'ink',
        0,
      );
    });
    drawXAxis(pen, x, box, `Subcarrier index (${TONE_KHZ} kHz each)`, { integers: true });
  };

  /** In a lane, the nearest tone of that user. */
  const toneAt = ({ value, y }: Pointer) => {
    const candidates = users[lanes[Math.floor((y - LANES_TOP) / LANE_PX)]]?.tones ?? [];
    const rounded = clamp(Math.round(value), -half, half - 1);
    return candidates.length
      ? candidates.reduce((best, tone) => (Math.abs(tone - value) < Math.abs(best - value) ? tone : best))
      : rounded;
  };
  const isOnChannel = ({ y }: Pointer) => y <= CHANNEL_ROW.bottom;
  const legend: LegendEntry[] = [
    [`Data, coloured by ${noun.toLowerCase()}`, 'series-0'],
    ['Pilot', 'series-0', 'diamond'],
    ['DC', 'muted'],
    ['Guard', 'gap', 'tint'],
    ['Punctured', 'gap', 'hatch'],
  ];
  if (shared.length) legend.push(['Shared by two users', 'error']);
  const hint =
    users.length > MAX_LANES
      ? `Lanes for users ${lanes[0] + 1} to ${firstLane + MAX_LANES}; select a user to see its own.`
      : (props.hint ?? 'Zoom in to single tones and their LTF signs.');

  return (
    <Panel
      title={title}
      hint={hint}
      source={props.source}
      tools={
        <>
          {props.tools}
          <ZoomButtons zoom={zoom} around={selectedTone} />
        </>
      }
    >
      <Plot
        label={`The tones of ${users.length} users in ${bandwidth} MHz`}
        height={LANES_TOP + lanes.length * LANE_PX + 4 + AXIS_HEIGHT}
        {...{ axis: zoom, left: 54, top: 0, draw }}
        table={() => ({
          head: [noun, 'Tone', 'Carries', 'LTF'],
          rows: users.flatMap(({ tones, pilots, ltf }, user) =>
            tones.map((tone, n) => [
              laneName(user),
              tone,
              pilots.includes(tone) ? 'Pilot' : 'Data',
              ltf?.[n],
            ]),
          ),
        })}
        readout={(pointer) =>
          isOnChannel(pointer)
            ? [
                props.channelLabels?.(channelOfTone(bandwidth, toneAt(pointer)))[0],
                onPickChannel && 'Click to puncture or restore',
              ]
                .filter(Boolean)
                .join('\n')
            : `Tone ${toneAt(pointer)}: ${describeTone(props, toneAt(pointer))}`
        }
        onPick={(pointer) =>
          isOnChannel(pointer)
            ? onPickChannel?.(channelOfTone(bandwidth, toneAt(pointer)))
            : onPickTone(toneAt(pointer))
        }
        onDoublePick={(pointer) =>
          isOnChannel(pointer) || zoom.show([toneAt(pointer) - 20, toneAt(pointer) + 20])
        }
      />
      <Legend entries={legend} />
    </Panel>
  );
}
