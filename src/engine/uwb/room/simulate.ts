import { error, warning } from '../../core/finding';
import { mapInTurn, within } from '../../core/work';
import { accuracyOn } from '../../radar/tracking/accuracy';
import type { Sighting } from '../../radar/tracking/evidence';
import { trackUpTo } from '../../radar/tracking/track';
import { judgePositions, published } from '../../radar/truth';
import { packetRules } from '../profile/packet-rules';
import { profileOf } from '../profile/profile';
import { reportSize, SENSING_PAYLOAD_OCTETS } from '../profile/size';
import { pulsesPerSymbol, sensingPacketChips } from '../profile/timing';
import { CHIP_NS } from '../units';
import { budgetOf } from './budget';
import { zeroDbLsb } from '../cir/synthesize';
import { ASSUMED as UWB, DRAFT } from '../sources';
import { METRES_PER_TAP, simulatedFeed } from './feed';
import type { RoomConfig } from './lab';
import { linksOf } from './links';
import { levelsOf, linkPlot, linkResult, setupRules } from './outcome';
import { DOPPLER_FRAMES, lookAt, senseMotion, senseSlowly } from './sense';
import { ASSUMED } from './sources';
import { compareWithTruth, explainMisses } from './truth';

/** The share of the time that the packet and all reports are on the air. A mono-static device sends no report. */
function airtimeShareOf(config: RoomConfig, links: number): number {
  const profile = profileOf(config);
  const reportsNs = config.mode === 'mono' ? 0 : links * reportSize(profile).airtimeNs;
  return (
    (sensingPacketChips(profile, SENSING_PAYLOAD_OCTETS) * CHIP_NS + reportsNs) * 1e-9 * config.frameRateHz
  );
}

export function* simulate(config: RoomConfig) {
  const links = linksOf(config);
  const feeds = links.map((link, n) => simulatedFeed(config, link, n));
  const { offset, bitmapMode, align, removeClutter, thresholdDb } = config;
  const settings = { offset, bitmapMode, align, removeClutter, thresholdDb };
  const intervalS = 1 / config.frameRateHz;
  const floor = { x: config.widthM, y: config.depthM };
  const timeS = config.frame * intervalS;
  // A look takes about as long as the slow series, and with `auto` one more may follow.
  const share = 1 / (1 + (config.looks === 'auto' ? 2 : config.looks));
  const motions = yield* within(
    0,
    share,
    mapInTurn(feeds, (feed) => senseMotion(feed, settings)),
  );
  const slows = yield* within(
    share,
    2 * share,
    mapInTurn(feeds, (feed) => senseSlowly(feed, settings)),
  );

  const sightingsOf = (byLink: { echoes: Omit<Sighting, 'link'>[] }[]) =>
    byLink.flatMap(({ echoes }, n) => echoes.map((echo) => ({ ...echo, link: links[n] })));
  function* lookBack(back: number) {
    const frame = config.frame - back * DOPPLER_FRAMES;
    return {
      timeS: frame * intervalS,
      sightings: sightingsOf(yield* mapInTurn(feeds, (feed) => lookAt(feed, settings, frame))),
    };
  }
  const now = { timeS, sightings: [motions, slows].flatMap(sightingsOf) };
  const { positions, paces } = yield* within(2 * share, 1, trackUpTo(now, lookBack, config.looks, floor));
  const sensed = links.map((link, n) => ({
    budget: budgetOf(config, link, motions[n]),
    motion: motions[n],
    breathers: slows[n].breathers.filter(
      ({ rangeM }) => !paces.some((pace) => pace.link === link && pace.rangeM === rangeM),
    ),
  }));
  const truth = links.length ? compareWithTruth(config, timeS, sensed, positions) : [];

  const findings = [
    ...setupRules(config, feeds),
    ...packetRules(config),
    ...explainMisses(config, truth, sensed),
    ...judgePositions(truth, positions, links.length, ASSUMED.tracker),
  ];
  if (!feeds.length) {
    const needed = config.mode === 'mono' ? 'one device' : 'two devices';
    findings.unshift(error('devices', `This mode needs at least ${needed}.`, DRAFT.at('Table 3')));
  }
  const airtimeShare = airtimeShareOf(config, links.length);
  if (airtimeShare > 1) {
    const frameRateHz = Math.floor(config.frameRateHz / airtimeShare);
    const message = `The packet and its reports take ${(1000 * airtimeShare * intervalS).toFixed(2)} ms, so they fit only ${frameRateHz} times a second. The run takes the reports to go out of band.`;
    findings.push(
      warning(
        'frameRateHz',
        message,
        UWB.reportFrames,
        frameRateHz >= 4 ? { label: `Use ${frameRateHz}`, patch: { frameRateHz } } : undefined,
      ),
    );
  }

  const result = {
    frame: config.frame,
    timeS,
    links: motions.map((motion, n) => ({
      ...linkResult(motion, config.devices.indexOf(links[n].rx) + 1),
      breathers: sensed[n].breathers,
    })),
    positions: positions.map(published),
    /** The strongest on the first link that has any. */
    breathing: sensed.flatMap(({ breathers }) => breathers).at(0) ?? null,
    airtimeShare,
    log: null,
    /** For comparison only. */
    truth,
  };
  const unit = config.antennas * zeroDbLsb(config.ssr, pulsesPerSymbol(config.codeIndex)) ** 2;
  const budgets = motions.map(({ firstRangeM, reportedTaps }, n) =>
    // So rounded, the shading does not flicker with the noise on the direct path.
    budgetOf(config, links[n], { firstRangeM: Number(firstRangeM.toFixed(1)), reportedTaps }),
  );
  const plot = {
    accuracy: accuracyOn(floor, budgets),
    intervalS,
    metresPerTap: METRES_PER_TAP,
    links: motions.map((motion) => linkPlot(motion, unit, profileOf(config))),
    waterfalls: slows.map(({ rows, firstRangeM, intervalS: rowS, waveforms, breathers }, n) => ({
      rowsDb: rows.map((row) => levelsOf(row, unit)),
      firstRangeM,
      intervalS: rowS,
      breaths: sensed[n].breathers.map((one) => waveforms[breathers.indexOf(one)]),
    })),
  };
  return { result, plot, findings };
}
