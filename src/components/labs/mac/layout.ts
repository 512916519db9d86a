import { indices } from '../../../engine/core/collections';
import {
  CHANNEL_COUNT,
  channelsIn,
  countOf,
  lowestOf,
  SECOND_LINK,
  spanOf,
} from '../../../engine/mac/core/units';
import type { PackedTrace } from '../../../engine/mac/lab/timeline';
import { seriesColor } from '../../views/canvas/palette';
import { boxIn, hasManyLanes, laneLayout, type Layout } from '../../views/events/layout';

export type Grouping = 'station' | 'channel';

const ROOM_PX = { station: 156, channel: 128 };

/** For each frame, a bit for each BSS that sends on any of its channels at the same time. */
function sharersOf({ start, end, channels, radio, lanes }: PackedTrace, isFrame: (n: number) => boolean) {
  const sharers = new Uint32Array(start.length);
  const bitOf = (n: number) => 1 << lanes[radio[n]].bss;
  let onAir: number[] = [];
  for (let n = 0; n < start.length; n++) {
    if (!isFrame(n)) continue;
    onAir = onAir.filter((other) => end[other] > start[n]);
    onAir.push(n);
    for (const other of onAir) {
      if (!(channels[other] & channels[n])) continue;
      sharers[n] |= bitOf(other);
      sharers[other] |= bitOf(n);
    }
  }
  return sharers;
}

export const isScrolled = (trace: PackedTrace, grouping: Grouping) =>
  grouping === 'station' && hasManyLanes(trace);

/** A row for each channel, with only the frames, in the colour of their BSS. */
function channelLayout(trace: PackedTrace, { looks, labelsOf }: Layout, usedChannels: number): Layout {
  const channels = indices(CHANNEL_COUNT).filter((channel) => (usedChannels >> channel) & 1);
  const names = channels.map((channel) =>
    channel < SECOND_LINK.channel ? `Ch ${channel}` : `Link 2.${channel - SECOND_LINK.channel}`,
  );
  const rowPx = Math.max(6, Math.min(16, Math.floor(ROOM_PX.channel / names.length)));
  const isShown = (n: number) => looks[trace.type[n]].layer === 3;
  const sharers = sharersOf(trace, isShown);
  const bssOf = (n: number) => trace.lanes[trace.radio[n]].bss;
  // Where a colour stands for two BSSs, a frame says which it is of.
  const hasLikeColors = trace.lanes.some(({ bss }) => bss && seriesColor(bss) === seriesColor(0));
  const sent = trace.channels.reduce((all, some) => all | some, 0);
  const spanned = trace.channels.reduce((all, some) => all | spanOf(some), 0);
  return {
    ...{ names, rowPx, looks, isShown },
    puncturedRows: channelsIn(spanned & ~sent).map((channel) => channels.indexOf(channel)),
    // BSSs that send at once split the height, so that neither hides the other.
    boxOf(n, left, right) {
      const first = channels.indexOf(lowestOf(trace.channels[n]));
      const rows = countOf(spanOf(trace.channels[n])) / countOf(sharers[n]);
      const above = countOf(sharers[n] & ((1 << bssOf(n)) - 1));
      const gap = Math.min(0.06, rows / 8);
      return boxIn(rowPx, first + (above * rows + gap), first + ((above + 1) * rows - gap), left, right);
    },
    isLevelWith: (n, other) => trace.channels[n] === trace.channels[other] && sharers[n] === sharers[other],
    colorOf: (n) => seriesColor(bssOf(n)),
    labelsOf(n) {
      const ap = `AP ${bssOf(n) + 1}`;
      return hasLikeColors ? [`${trace.types[trace.type[n]].name}, BSS of ${ap}`, ap] : labelsOf(n);
    },
  };
}

export function layoutOf(trace: PackedTrace, grouping: Grouping, usedChannels: number): Layout {
  const byStation = laneLayout(trace, ROOM_PX.station);
  return grouping === 'station' ? byStation : channelLayout(trace, byStation, usedChannels);
}
