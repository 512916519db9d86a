import { cites, field, leftOut, type Topic } from './row';

const trigger = (key: string) => field('trigger', key, 'UHR');
const blockAck = (key: string) => field('multi-sta-ba', `entries.0.${key}`);
const unavailability = [blockAck('unavailabilityStart'), blockAck('unavailabilityDuration')];

// prettier-ignore
export const FRAMES: Topic[] = [
  { title: 'Initial control frame', rows: [
    [12, 'An initial control frame may have an intermediate FCS before its padding. The text prints the number as 1112.', trigger('ifcs1')],
    [47, 'The intermediate FCS has 32 bits.', trigger('ifcs1'), trigger('ifcs2')],
    [139, 'An AP opens with a BSRP, so that clients can report unavailability in a TB PPDU.'],
    [269, 'The Co-TDMA poll is a BSRP.'],
    [152, 'A BSRP to one station can ask for a Multi-STA BlockAck in a non-HT PPDU.', trigger('giLtfOrTxopSharing')],
    [154, 'An eMLSR client gets the intermediate FCS too if it needs one, in a field that legacy stations skip.'],
    [212, 'The UL Length of a BSRP leaves room for the unavailability report.'],
    [287, 'A client opens with a BSRP that asks for a non-HT answer, or to wake an AP also with RTS; never with MU-RTS.'],
  ] },
  { title: 'Initial control response', rows: [
    [138, 'The response that reports unavailability is a Multi-STA BlockAck.', ...unavailability],
    [141, 'An entry with Ack Type 0 and a reserved TID holds feedback in place of a bitmap.'],
    [151, 'One Multi-STA BlockAck may hold several types of feedback.', blockAck('feedbackType')],
    [140, 'Unavailability is a start, taken from the TSF, and a duration.', ...unavailability],
    [142, 'The start and duration of unavailability each have 9 bits, in units of 64 µs.', ...unavailability],
    [270, 'A polled AP answers a Co-TDMA poll with a Multi-STA BlockAck.'],
    [271, 'An AP answers the BSRP of a client with a Multi-STA BlockAck.'],
    [343, 'After data, one frame may hold both a bitmap and feedback.', blockAck('bitmap'), blockAck('feedbackType')],
  ] },
  { title: 'Trigger frame', rows: [
    [186, 'The UHR Trigger has the layout of EHT, with PHY version 1 in its Special User Info.'],
    [278, 'One bit of Common Info says whether there is an intermediate FCS.'],
    [187, 'The uplink MCS has five bits.'],
    [188, 'The bits of the UHR User Info field, whose SS Allocation differs for DRUs.', cites('Figure 4-2')],
  ] },
  { title: 'NDP Announcement', rows: [
    [189, 'A Co-BF NDPA has variant 3.'],
    [219, 'The other AP gets the same fields for joint and for sequential sounding.', field('ndpa', 'respondingAid11')],
    [250, 'Five bits recommend an MCS for the reports. 31 recommends none.'],
    [262, 'The bits of the two fields that tell the other AP which NDP to send.'],
  ] },
  { title: 'Co-BF Invite, Response and Sync', limits: 'Their contents are named parameters: the bits are TBD.', rows: [
    [327, 'The Invite lists the bounds on length, the PHY settings, the streams left over and the users of the sharing AP.'],
    [371, 'The Invite bounds the number of symbols. The Response suggests one, not below the least, which may be ignored.'],
    [438, 'Invite and Sync agree on bandwidth and puncturing, narrowed until both APs puncture alike.'],
    [439, 'Invite and Sync agree on GI and LTF size.'],
    [328, 'The Response accepts, suggests a length, and lists the users of the shared AP with their MCSs.'],
    [448, 'The Invite is a BSRP with a non-TB answer, and the Response a Multi-STA BlockAck.'],
    [311, 'The Sync holds what both APs need to build the same preamble, and all users.'],
    [312, 'Invite, Response and Sync list users by falling stream count, and the Sync keeps the order of each BSS.'],
    [316, 'The Sync lists users in the order of UHR-SIG.'],
  ] },
  { title: 'Roaming frames', limits: 'Their contents are named parameters: most of the bits are TBD.', rows: [
    [336, 'A preparation request names one target.'],
    [345, 'Preparation uses Link Reconfiguration frames, with a profile for each link.'],
    [346, 'Execution uses Link Reconfiguration frames too, and needs no profiles.'],
  ] },
  { title: 'Proposed draft texts', rows: [
    ['Passed motions on PDTs', 'Further motions adopt proposed texts for the amendment.', leftOut('The framework only points to another document for them.')],
  ] },
];
