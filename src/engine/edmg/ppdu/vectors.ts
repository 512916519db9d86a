import type { Scope } from '../../bits/format';
import { channelsOf, soundingOf, type Sounding } from '../trn-fields';

// The parameters of Tables 8-4 and 28-1, under their own names.

function vectorOf(sounding: Sounding, channels: number[], isSensing: boolean) {
  return {
    FORMAT: 'EDMG',
    EDMG_MODULATION: 'EDMG_SC_MODE',
    NUM_USERS: 1,
    NUM_STS: 1,
    EDMG_MS_SENSING: Number(isSensing),
    EDMG_MS_SENSING_NSTA: isSensing ? sounding.stations : null,
    CH_BANDWIDTH: channels,
    EDMG_TRN_LEN: sounding.trnUnits,
    RX_TRN_PER_TX_TRN: sounding.unitsPerBeam,
    EDMG_TRN_P: sounding.trnP,
    EDMG_TRN_M: sounding.trnM,
    EDMG_TRN_N: sounding.trnN,
    TRN_SEQ_LENGTH: sounding.sequenceLength,
  };
}

export const txVectorOf = (sounding: Sounding) =>
  vectorOf(
    sounding,
    Array.from({ length: sounding.bonding }, (_, n) => sounding.channel + n),
    true,
  );

/** From a decoded EDMG-Header-A. */
export const rxVectorOf = (header: Scope) => ({
  ...vectorOf(
    soundingOf(header, header.multiStaticNsta || 8),
    channelsOf(header.bw),
    !!header.multiStaticSensing,
  ),
  NUM_STS: header.streamsMinus1 + 1,
});

export const phyConfigOf = (station: number, stations: number) => ({
  EDMG_MS_SENSING_STA: station,
  EDMG_MS_SENSING_NSTA: stations,
});
