import { info, warning } from '../../../core/finding';
import type { CirLog } from '../../../files/cir/log';
import { ASSUMED as FILES } from '../../../files/sources';
import { METRES_PER_TAP } from '../feed';
import type { RoomConfig } from '../lab';
import { levelsOf, linkPlot, linkResult, setupRules } from '../outcome';
import { senseMotion, senseSlowly } from '../sense';
import { ASSUMED } from '../sources';
import { loggedFeed } from './feed';

export function* inspect(config: RoomConfig, log: CirLog) {
  const feed = loggedFeed(config, log);
  const motion = senseMotion(feed, config);
  yield 0.5;
  const slow = senseSlowly(feed, config);
  const findings = [...log.findings, ...setupRules(config, [feed])];
  if (!log.hasPhase)
    findings.push(
      warning(
        'file',
        'The file has no phase, so speed and breathing cannot be measured from it.',
        FILES.cirTables,
      ),
    );
  if (!slow.breathers.length) {
    findings.push(
      info(
        'frame',
        'Breathing is looked for only in 8 s or more of frames that come at least 1.4 times a second.',
        ASSUMED.processing,
      ),
    );
  }

  const { newestFrame: frame, intervalS } = feed;
  const result = {
    frame,
    timeS: frame * intervalS,
    links: [linkResult(motion, null)],
    positions: [] as never[],
    breathing: slow.breathers.at(0) ?? null,
    log: { name: log.name, frameCount: log.frames.length },
    truth: [] as never[],
  };
  const plot = {
    intervalS,
    metresPerTap: METRES_PER_TAP,
    links: [linkPlot(motion, 1)],
    waterfall: {
      rowsDb: slow.rows.map((row) => levelsOf(row, 1)),
      firstRangeM: slow.firstRangeM,
      intervalS: slow.intervalS,
      breath: slow.waveforms[0],
    },
  };
  return { result, plot, findings };
}
