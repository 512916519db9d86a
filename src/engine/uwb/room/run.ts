import { decode } from '../../bits/decode';
import { error, info, warning, type Finding } from '../../core/finding';
import type { RunContext } from '../../core/lab';
import { ASSUMED as FILES } from '../../files/sources';
import type { CirLog } from '../../files/cir/log';
import { dbOfPower } from '../../dsp/decibel';
import { locate } from '../../radar/locate';
import { windowOf } from '../cir/exchange';
import { CIR_REPORT } from '../cir/formats';
import { zeroDbLsb } from '../cir/synthesize';
import { ASSUMED as UWB, DRAFT } from '../sources';
import { linksOf, loggedFeed, simulatedFeed, type Feed } from './feed';
import type { RoomConfig } from './lab';
import { METRES_PER_TAP, senseMotion, senseSlowly } from './sense';
import { ASSUMED } from './sources';
import { compareWithTruth, explainMisses } from './truth';

/** An echo this close behind the direct path overlaps its pulse. */
const ANCHOR_M = 5 * METRES_PER_TAP;

function* setupRules(config: RoomConfig, feeds: Feed[]): Generator<Finding> {
  if (!feeds.length) {
    const needed = config.mode === 'mono' ? 'one device' : 'two devices';
    yield error('devices', `This mode needs at least ${needed}.`, DRAFT.at('Table 3'));
  }
  const { gapTaps } = windowOf(config);
  if (gapTaps !== config.gapTaps) {
    const message = `A gap of ${config.gapTaps} is not predefined for this bitmap, so ${gapTaps} is used.`;
    yield warning('gapTaps', message, UWB.predefinedBitmaps, { label: `Use ${gapTaps}`, patch: { gapTaps } });
  }
  if (feeds.every((feed) => feed.hasSharedClock)) return;
  if (config.offset) {
    const message = 'With an offset the report lacks the direct path, which alignment and ranging go by.';
    yield warning('offset', message, ASSUMED.clocks, { label: 'Use offset 0', patch: { offset: 0 } });
  }
  if (!config.align) {
    const message =
      'Each report has its own delay, phase and gain, so without alignment everything seems to move.';
    yield warning('align', message, ASSUMED.clocks, { label: 'Align them', patch: { align: true } });
  }
}

export function run(config: RoomConfig, { file: log }: RunContext<CirLog> = {}) {
  const links = log ? [] : linksOf(config);
  const feeds = log ? [loggedFeed(config, log)] : links.map((link, n) => simulatedFeed(config, link, n));
  const { bitmapLength, gapTaps, offset, align, removeClutter, thresholdDb } = config;
  const settings = { bitmapLength, gapTaps, offset, align, removeClutter, thresholdDb };
  const motions = feeds.map((feed) => senseMotion(feed, settings));
  const slow = feeds.length ? senseSlowly(feeds[0], settings) : undefined;
  const breathing = slow?.breathing ?? null;

  const floor = { x: config.widthM, y: config.depthM };
  const positions = [
    ...locate(
      links.flatMap((link, n) => motions[n].detections.map((one) => ({ ...one, link }))),
      floor,
    ).map((point) => ({ ...point, from: 'motion' })),
    ...locate(breathing && links.length ? [{ ...breathing, link: links[0], snrDb: 0 }] : [], floor).map(
      (point) => ({ ...point, from: 'breathing' }),
    ),
  ];
  const truth = links.length ? compareWithTruth(config, links, motions, breathing, positions) : [];

  const findings = [
    ...(log?.findings ?? []),
    ...setupRules(config, feeds),
    ...explainMisses(config, truth, motions),
  ];
  if (log && !log.hasPhase)
    findings.push(
      warning(
        'file',
        'The file has no phase, so speed and breathing cannot be measured from it.',
        FILES.cirTables,
      ),
    );
  const crowded = feeds.findIndex(
    ({ directRangeM, hasSharedClock }, n) =>
      !hasSharedClock && motions[n].detections.some(({ rangeM }) => rangeM < directRangeM + ANCHOR_M),
  );
  if (crowded >= 0 && config.align) {
    const message = `On link ${crowded + 1} something moves on top of the direct path, which alignment goes by. That makes still things seem to move too.`;
    findings.push(warning('align', message, ASSUMED.clocks));
  }
  if (log && !slow?.isLongEnough) {
    findings.push(
      info(
        'frame',
        'Breathing is looked for only in 8 s or more of frames that come at least 1.4 times a second.',
        ASSUMED.processing,
      ),
    );
  }

  const frame = feeds[0]?.newestFrame ?? config.frame;
  const intervalS = feeds[0]?.intervalS ?? 1 / config.frameRateHz;
  const result = {
    frame,
    timeS: frame * intervalS,
    links: motions.map(({ detections, newestReport, maxSpeedMps, alignment }, n) => ({
      receiver: log ? null : config.devices.indexOf(links[n].rx) + 1,
      reportOctets: Math.ceil(newestReport.length / 8),
      maxSpeedMps,
      alignment,
      detections,
    })),
    positions,
    breathing,
    log: log ? { name: log.name, frameCount: log.frames.length } : null,
    /** For comparison only. */
    truth,
  };

  const unit = log ? 1 : config.antennas * zeroDbLsb(config.ssr) ** 2;
  const levelsOf = (power: Float32Array) => power.map((value) => (value ? dbOfPower(value / unit) : NaN));
  const plot = {
    intervalS,
    metresPerTap: METRES_PER_TAP,
    links: motions.map(({ mapDb, firstRangeM, reportedTaps, newest, newestMoving, newestReport }) => ({
      mapDb,
      firstRangeM,
      reportedTaps,
      cirDb: levelsOf(newest),
      movingDb: levelsOf(newestMoving),
      report: decode(CIR_REPORT, newestReport),
    })),
    waterfall: slow && {
      rowsDb: slow.rows.map(levelsOf),
      firstRangeM: slow.firstRangeM,
      intervalS: slow.intervalS,
      breath: slow.waveform,
    },
  };
  return { result, plot, findings };
}
