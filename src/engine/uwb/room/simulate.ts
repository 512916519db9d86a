import { error, warning } from '../../core/finding';
import { locate } from '../../radar/locate';
import { zeroDbLsb } from '../cir/synthesize';
import { DRAFT } from '../sources';
import { linksOf, METRES_PER_TAP, simulatedFeed } from './feed';
import type { RoomConfig } from './lab';
import { levelsOf, linkPlot, linkResult, setupRules } from './outcome';
import { senseMotion, senseSlowly } from './sense';
import { ASSUMED } from './sources';
import { compareWithTruth, explainMisses } from './truth';

/** An echo this close behind the direct path overlaps its pulse. */
const ANCHOR_M = 5 * METRES_PER_TAP;

export function simulate(config: RoomConfig) {
  const links = linksOf(config);
  const feeds = links.map((link, n) => simulatedFeed(config, link, n));
  const { offset, align, removeClutter, thresholdDb } = config;
  const settings = { offset, align, removeClutter, thresholdDb };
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

  const findings = [...setupRules(config, feeds), ...explainMisses(config, truth, motions)];
  if (!feeds.length) {
    const needed = config.mode === 'mono' ? 'one device' : 'two devices';
    findings.unshift(error('devices', `This mode needs at least ${needed}.`, DRAFT.at('Table 3')));
  }
  const crowded = feeds.findIndex(
    ({ directRangeM, referenceRangeM }, n) =>
      referenceRangeM === null &&
      motions[n].detections.some(({ rangeM }) => rangeM < directRangeM + ANCHOR_M),
  );
  if (crowded >= 0 && config.align) {
    const message = `On link ${crowded + 1} something moves on top of the direct path, which alignment goes by. That makes still things seem to move too.`;
    findings.push(warning('align', message, ASSUMED.clocks));
  }

  const intervalS = 1 / config.frameRateHz;
  const result = {
    frame: config.frame,
    timeS: config.frame * intervalS,
    links: motions.map((motion, n) => linkResult(motion, config.devices.indexOf(links[n].rx) + 1)),
    positions,
    breathing,
    log: null,
    /** For comparison only. */
    truth,
  };
  const unit = config.antennas * zeroDbLsb(config.ssr) ** 2;
  const plot = {
    intervalS,
    metresPerTap: METRES_PER_TAP,
    links: motions.map((motion) => linkPlot(motion, unit)),
    waterfall: slow && {
      rowsDb: slow.rows.map((row) => levelsOf(row, unit)),
      firstRangeM: slow.firstRangeM,
      intervalS: slow.intervalS,
      breath: slow.waveform,
    },
  };
  return { result, plot, findings };
}
