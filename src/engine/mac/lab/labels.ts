import type { Says } from '../core/trace';
import { ACS } from '../core/units';

/** What the parameters of frames and events are called. A unit follows a bar. */
// prettier-ignore
const LABELS: Record<string, string | undefined> = {
  ac: 'Access category', accepts: 'Accepts', acknowledged: 'MPDUs acknowledged', allocationUs: 'Allocation|µs',
  answerUs: 'Answer lasts|µs', answersTb: 'Answers in a TB PPDU', apId: 'AP ID', awakePercent: 'Service period|%',
  bandwidthMhz: 'Bandwidth|MHz', broadcastTwtId: 'Broadcast TWT ID', bssColor: 'BSS Color', bssColor2: "Shared AP's color",
  bssColorIndications: 'Color Indication', busyUs: 'Busy for|µs', channel: 'Channel', clients: 'Clients',
  coTdmaPoll: 'Co-TDMA poll', context: 'Context asked for', correctionHz: 'Correction|Hz', cw: 'CW',
  dbeBandwidthMhz: 'New bandwidth|MHz', direction: 'Direction', disabledSubchannels: 'Disabled subchannels',
  drainMs: 'Drain timeout|ms', enable: 'Turns it on', enhancedBsr: 'Enhanced BSR|octets', eosp: 'End of service period',
  exponent: 'Interval Exponent', extendedTimeoutUs: 'Extended timeout|µs', extensionUs: 'Packet extension|µs',
  extraLtfAllowed: 'Extra LTF Allowed', firstSn: 'First SN', firstUs: 'First at|µs', forwarded: 'Packets forwarded',
  forwardsData: 'Forwards data', frame: 'Frame', giLtf: 'GI+LTF Size', inBeacons: 'Beacons to go',
  intermediateFcs: 'Intermediate FCS', intervalUs: 'Interval|µs', isProtected: 'Protected', isRestricted: 'Restricted',
  jointReportsStored: 'Joint reports stored', key: 'Key', kind: 'Kind', ldpc2x: '2xLDPC', leastPowerDbm: 'Least power|dBm',
  length: 'L-SIG Length', lengthUs: 'Each lasts|µs', levelDbm: 'OBSS-PD level|dBm', limitDbm: 'Power limit|dBm',
  limitUs: 'TXOP limit|µs', listenInterval: 'Listen Interval', lowLatency: 'Low-latency traffic', ltfSymbols: 'UHR-LTF symbols',
  mantissa: 'Interval Mantissa', maxMcs: 'Highest MCS', maxPpduUs: 'Longest PPDU|µs',
  maxSharedStreams: 'Streams left over', maxStandaloneBsrps: 'Most standalone BSRPs', maxSymbols: 'Most symbols', mcs: 'MCS',
  message: 'Message', mic: 'MIC', minSymbols: 'Fewest symbols', mode: 'Mode', mostTargets: 'Most targets', mpdus: 'MPDUs',
  mpdusLost: 'MPDUs lost', mustReturn: 'Must return the rest', nextPn: 'Next PN', nextSn: 'Next SN',
  noPendingTraffic: 'No pending traffic', nullDb: 'Weakest null|dB', octets: 'Length|octets', ofSegments: 'Segments in all',
  offsetHz: 'Offset left|Hz', onNpcaPrimary: 'On NPCA primary', opensContention: 'Opens a contention',
  packets: 'Packets', paddingUs: 'Padding|µs', passedUpSn: 'Last SN passed up', periodUs: 'Period|µs',
  persistence: 'Persistence|beacons', phyVersion: 'PHY version', phyVersions: 'PHY versions', pmk: 'PMK', powerDbm: 'Power|dBm',
  powerManagement: 'Power Management', ppduUs: 'PPDUs last|µs', publicKey: 'Diffie-Hellman key', punctured: 'Punctured channels',
  qosMap: 'QoS Map', queueSize: 'Queue Size|octets', rateMbps: 'Rate|Mb/s', replayCounters: 'Replay counters',
  reportsStored: 'Reports stored', responderPm: 'Responder PM', respondingApId: 'Responding AP', retries: 'Failures in a row',
  retry: 'Retry', role: 'Sync role', sameSmd: 'Same SMD', schemes: 'Schemes', secondLinkAwake: 'Second link awake',
  segmentBitmap: 'Segment bitmap', segments: 'Segments', setBy: 'Set by', sharingPowerDbm: "Sharing AP's power|dBm",
  sigSymbols: 'UHR-SIG symbols', slotsLeft: 'Slots left', smdId: 'SMD Identifier', soundingStreams: 'Sounding streams',
  spatialConfiguration: 'Spatial Config.', spatialReuse: 'Spatial Reuse', staIds: 'STA IDs (AIDs)', sinrDb: 'Worst SINR|dB', neededDb: 'SINR for 10% loss|dB',
  standalone: 'Standalone, number', stored: 'Reports stored', streams: 'Streams', subbandMhz: 'Subband|MHz',
  subbandsFromChannel: 'Subbands from channel', succeeded: 'Ended well', suggestedSymbols: 'Suggested symbols', target: 'Target',
  targetWakeTimeUs: 'Target Wake Time|µs', tid: 'TID', timeoutMs: 'Timeout|ms', txopUs: 'TXOP|µs', type: 'Type',
  unavailabilityDuration: 'Unavailable for|× 64 µs', unavailabilityStart: 'Unavailable from|× 64 µs', userPriority: 'User Priority',
  users: 'Users', wakeDuration: 'Least wake duration|× 256 µs', wakeIntervalMs: 'Wake interval|ms', wantsUs: 'Asks for|µs',
  windowSize: 'BlockAck window', windowStart: 'Window start',
};

/** The bitmaps of a BlockAck are for its bits only. */
export const isShown = (key: string) => !key.startsWith('bitmap');

export const hasLabel = (key: string) => key in LABELS;

export function labelledSays(says: Says): Record<string, string> {
  const entries = Object.entries(says).filter(([key]) => isShown(key));
  return Object.fromEntries(
    entries.map(([key, value]) => {
      const [label, unit] = (LABELS[key] ?? key).split('|');
      const isCategory = key === 'ac' && typeof value === 'number';
      const text =
        typeof value === 'boolean' ? (value ? 'Yes' : 'No') : String(isCategory ? ACS[value] : value);
      return [label, unit ? `${text} ${unit}` : text];
    }),
  );
}
