import { count, listed } from '../../../engine/core/words';
import type { Table } from '../../../engine/files/table-text';
import type { CaptureTimeline } from '../../../engine/wifi/labs/capture/airtime/timeline';
import { duration, fixed } from '../../views/units';

const longDuration = (us: number) => (us >= 1e6 ? `${fixed(us / 1e6, 2)} s` : duration(1000 * us));

export function shareOf(busyUs: number, { fromUs, endUs }: CaptureTimeline): string {
  const percent = (100 * busyUs) / (endUs - fromUs);
  return !busyUs ? '–' : percent < 0.05 ? '<0.1%' : `${fixed(percent, 1)}%`;
}

export function headlineOf(timeline: CaptureTimeline): string {
  const { start, busyUs, fromUs, endUs, ticks, channels } = timeline;
  if (!start.length) return '';
  if (ticks === start.length) return `${count(ticks, 'PPDU')}, none with a duration.`;
  const used = `${shareOf(busyUs, timeline)} of ${longDuration(endUs - fromUs)}`;
  const where = channels > 1 ? ` on ${channels} channels` : '';
  const rest = ticks ? `, ${fixed(ticks)} without a duration` : '';
  return `${ticks ? 'At least ' : ''}${used}${where}: ${count(start.length, 'PPDU')}${rest}.`;
}

/** A PPDU's duration and where it comes from, or why there is none. */
export function durationText({ bases, basis, start, end }: CaptureTimeline, n: number): string {
  const { from, whyNot } = bases[basis[n]];
  return whyNot
    ? `no duration. ${whyNot}`
    : `${duration(1000 * (end[n] - start[n]))}, from ${from === 'Trigger' ? 'the Trigger' : from}.`;
}

export const framesText = ({ first, last }: CaptureTimeline, n: number) =>
  first[n] === last[n] ? `Frame ${first[n]}` : `Frames ${first[n]} to ${last[n]}`;

export const assumedText = ({ bases, basis }: CaptureTimeline, n: number) =>
  bases[basis[n]].assumed.length ? listed(bases[basis[n]].assumed, 'and') : '';

export const timelineTable = (timeline: CaptureTimeline): Table => ({
  // prettier-ignore
  head: ['Start (µs)', 'Duration (µs)', 'First frame', 'Frames', 'Type', 'Transmitter', 'Inferred', 'Bad FCS', 'From', 'Assumed', 'Why none'],
  rows: Array.from(timeline.start, (start, n) => {
    const { types, type, bases, basis, senders, sender, first, last, end, isLost } = timeline;
    const [{ name, isInferred = false }, { from, assumed, whyNot }] = [types[type[n]], bases[basis[n]]];
    const rounded = (us: number) => Number(us.toFixed(3));
    return [
      ...[rounded(start), whyNot ? null : rounded(end[n] - start), first[n], last[n] - first[n] + 1],
      ...[
        name,
        senders[sender[n]],
        isInferred,
        isLost[n] > 0,
        from ?? null,
        assumed.join(', '),
        whyNot ?? null,
      ],
    ];
  }),
});
