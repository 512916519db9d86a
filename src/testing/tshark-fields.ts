// Which of tshark's fields says the same as each key of a frame's JSON.

/** Each value that tshark gives for a field in one frame. */
export type Tshark = (field: string) => number[];

/** One field, or several of which a frame has only one kind, or a value that is worked out from some. */
export type Twin = string | string[] | ((tshark: Tshark) => number[]);

const under = (ours: string, theirs: string, twins: Record<string, string | string[]>) =>
  Object.fromEntries(
    Object.entries(twins).map(([key, twin]) => [ours + key, [twin].flat().map((name) => theirs + name)]),
  );

const part = (field: string, lsb: number, bits: number) => (tshark: Tshark) =>
  tshark(field).map((value) => Math.floor(value / 2 ** lsb) % 2 ** bits);

/** tshark shows some values whether or not their flag says that they are known. */
const ifKnown = (flag: string, twin: string | ((tshark: Tshark) => number[])) => (tshark: Tshark) => {
  const values = typeof twin === 'string' ? tshark(twin) : twin(tshark);
  return tshark(flag)[0] ? values : [];
};

const first =
  (...twins: (string | ((tshark: Tshark) => number[]))[]) =>
  (tshark: Tshark) =>
    twins.flatMap((twin) => (typeof twin === 'string' ? tshark(twin) : twin(tshark))).slice(0, 1);

const scaled = (field: string, factor: number) => (tshark: Tshark) =>
  tshark(field).map((value) => value * factor);

/** IEEE 802.11, Annex E. */
const CHANNELS_MHZ: Record<number, number> = { 1: 2412, 6: 2437, 14: 2484, 36: 5180, 149: 5745 };

const [CF_END, DMG_BEACON] = [0x1e, 0x30];

/** tshark calls the one address of a DMG or S1G Beacon the receiver's, and the second of a CF-End the BSSID. */
const receiver = (tshark: Tshark) =>
  tshark('wlan.ra').filter(() => tshark('wlan.fc.type_subtype')[0] >> 1 !== DMG_BEACON >> 1);
function transmitter(tshark: Tshark): number[] {
  const [[kind], ta, ra, bssid] = ['fc.type_subtype', 'ta', 'ra', 'bssid'].map((name) =>
    tshark(`wlan.${name}`),
  );
  return kind === CF_END && !ta.length ? bssid : kind >> 1 === DMG_BEACON >> 1 ? ra : ta;
}

const RADIO: Record<string, Twin> = {
  length: 'frame.len',
  number: 'frame.number',
  timeS: 'frame.time_relative',
  ra: receiver,
  ta: transmitter,
  fcs: 'wlan.fcs.status',
  // tshark has a number for each of the PHYs before HT.
  phy: (tshark) => tshark('wlan_radio.phy').flatMap((phy) => (phy ? [Math.max(6, phy)] : [])),
  mcs: (tshark) => {
    const ofVht = new Set([0, 1, 2, 3].flatMap((n) => tshark(`radiotap.vht.mcs.${n}`)));
    const others = first(
      'radiotap.mcs.index',
      'ppi.80211n-mac-phy.mcs',
      'radiotap.he.data_3.data_mcs',
      ifKnown('radiotap.s1g.mcs_known', 'radiotap.s1g.mcs'),
    );
    return [...others(tshark), ...(ofVht.size === 1 ? ofVht : [])];
  },
  bssColor: 'radiotap.he.data_3.bss_color',
  'radiotap.length': ['radiotap.length', 'ppi.length', 'prism.msglen', 'wlancap.length'],
  'radiotap.present': 'radiotap.present.word',
  'radiotap.frequencyMhz': first(
    'radiotap.xchannel.freq',
    'wlan_radio.frequency',
    scaled('wlancap.channel_frequency', 1e-3),
    (tshark) =>
      ['prism.did.channel', 'wlancap.channel'].flatMap(tshark).map((channel) => CHANNELS_MHZ[channel]),
  ),
  'radiotap.rateMbps': first(
    (tshark) => tshark('radiotap.datarate').slice(tshark('radiotap.mcs.known').length),
    scaled('ppi.80211-common.rate', 1e-3),
    scaled('prism.did.rate', 0.5),
    scaled('wlancap.data_rate', 1e-6),
  ),
  'radiotap.signalDbm': first('prism.did.signal', (tshark) =>
    tshark('wlan_radio.signal_dbm').filter(Boolean),
  ),
  'radiotap.noiseDbm': first('prism.did.noise', 'wlan_radio.noise_dbm'),
  'radiotap.shortPreamble': first('radiotap.flags.preamble', (tshark) =>
    tshark('wlancap.preamble').flatMap((code) => (code ? [2 - code] : [])),
  ),
  'radiotap.tsftUs': 'wlan_radio.timestamp',
  'radiotap.timestampUs': (tshark) => {
    const [unit] = tshark('radiotap.timestamp.unit');
    return tshark('radiotap.timestamp.ts').map((time) => time * 1000 ** (1 - unit));
  },
  'radiotap.timestampPosition': 'radiotap.timestamp.samplingpos',
  'radiotap.ampduReference': first(
    'radiotap.ampdu.reference',
    ifKnown('ppi.80211n-mac.flags.agg', 'ppi.80211n-mac.ampdu_id'),
  ),
  'radiotap.ampduIsLast': first(
    ifKnown('radiotap.ampdu.flags.lastknown', 'radiotap.ampdu.flags.last'),
    ifKnown('ppi.80211n-mac.flags.agg', (tshark) =>
      tshark('ppi.80211n-mac.flags.more_agg').map((more) => 1 - more),
    ),
  ),
  'radiotap.ampduIsEmpty': ifKnown('radiotap.ampdu.flags.report_zerolen', 'radiotap.ampdu.flags.is_zerolen'),
  'radiotap.ampduEof': ifKnown('radiotap.ampdu.flags.eof_known', 'radiotap.ampdu.flags.eof'),
  'radiotap.ampduBadDelimiter': 'radiotap.ampdu.flags.delim_crc_error',
  'radiotap.noPsdu': 'radiotap.0_len_psdu.type',
  'lSig.rate': ifKnown('radiotap.l_sig.rate_known', 'radiotap.l_sig.rate'),
  'lSig.length': ifKnown('radiotap.l_sig.length_known', 'radiotap.l_sig.length'),
  'ht.mcs': ['radiotap.mcs.index', 'ppi.80211n-mac-phy.mcs'],
  'ht.bandwidth': ['radiotap.mcs.bw', 'ppi.80211n-mac.flags.ht20_40'],
  'ht.shortGi': ['radiotap.mcs.gi', 'ppi.80211n-mac.flags.rx.short_guard_interval'],
  'ht.greenfield': ['radiotap.mcs.format', 'ppi.80211n-mac.flags.greenfield'],
  ...under('ht.', 'radiotap.mcs.', {
    ldpc: 'fec',
    stbc: 'stbc',
    nessLow: 'ness_bit0',
    nessHigh: 'ness_bit1',
  }),
  'ht.ness': ifKnown('radiotap.mcs.have_ness', 'wlan_radio.11n.ness'),
  ...under('vht.', 'radiotap.vht.', {
    stbc: 'stbc',
    txopPsNotAllowed: 'txop_ps',
    shortGi: 'gi',
    shortGiDisambiguation: 'sgi_nsym_da',
    beamformed: 'beamformed',
    bandwidth: 'bw',
    groupId: 'gid',
    partialAid: 'paid',
    ...Object.fromEntries(
      [0, 1, 2, 3].flatMap((n) => [
        [`nss${n + 1}`, `nss.${n}`],
        [`mcs${n + 1}`, `mcs.${n}`],
        [`ldpc${n + 1}`, `coding.${n}`],
      ]),
    ),
  }),
  'vht.ldpcExtra': 'wlan_radio.11ac.ldpc_extra_ofdm_symbol',
  ...under('he.', 'radiotap.he.', {
    ppduFormat: 'data_1.ppdu_format',
    bssColor: 'data_3.bss_color',
    beamChange: 'data_3.beam_change',
    ulDl: 'data_3.ul_dl',
    mcs: 'data_3.data_mcs',
    dcm: 'data_3.data_dcm',
    ldpc: 'data_3.coding',
    ldpcExtra: 'data_3.ldpc_extra_symbol_segment',
    stbc: 'data_3.stbc',
    spatialReuse: ['data_4.spatial_reuse', 'data_4.spatial_reuse_1'],
    spatialReuse2: 'data_4.spatial_reuse_2',
    spatialReuse3: 'data_4.spatial_reuse_3',
    spatialReuse4: 'data_4.spatial_reuse_4',
    bandwidthOrRu: 'data_5.data_bw_ru_allocation',
    gi: 'data_5.gi',
    ltfSize: ['data_5.ltf_symbol_size', 'data_5.ltf_symbol_size_unknown'],
    ltfSymbols: 'num_ltf_symbols',
    preFecPadding: 'pre_fec_padding_factor',
    beamformed: 'txbf',
    peDisambiguity: 'pe_disambiguity',
    nsts: 'data_6.nsts',
    doppler: 'data_6.doppler_value',
    txop: 'data_6.txop_value',
    midamble: 'data_6.midamble_periodicity',
  }),
  'he.staId': ifKnown('radiotap.he.data_1.spatial_reuse_2_known', 'radiotap.he.data_4.sta_id_user'),
  'he.ruOffset': ifKnown(
    'radiotap.he.data_2.ru_allocation_offseti_known',
    'radiotap.he.data_2.ru_allocation_offset',
  ),
  'he.secondary80': ifKnown('radiotap.he.data_2.pri_sec_80_mhz_known', 'radiotap.he.data_2.pri_sec_80_mhz'),
  ...under('heMu.', 'radiotap.he_mu.', {
    bandwidth: 'bw_from_sig_a',
    sigBCompression: 'sig_b_compression',
    sigBSymbolsOrUsersMinus1: 'sig_b_syms_or_mu_mimo_users',
    centre26Channel1: 'chan1_center_26_tone_ru_value',
    centre26Channel2: 'chan2_center_26_tone_ru_value',
  }),
  'heMu.sigBMcs': ifKnown('radiotap.he_mu.sig_b_mcs_known', 'radiotap.he_mu.sig_b_mcs'),
  'heMu.sigBDcm': ifKnown('radiotap.he_mu.sig_b_dmc_known', 'radiotap.he_mu.sig_b_dcm'),
  ...Object.fromEntries(
    [0, 1, 2, 3, 4, 5, 6, 7].map((n) => {
      const channel = `radiotap.he_mu.chan${(n % 2) + 1}_rus`;
      return [`heMu.ruAllocation${n + 1}`, ifKnown(`${channel}_known`, `${channel}_${n >> 1}_index`)];
    }),
  ),
  'heMu.puncturing': ifKnown(
    'radiotap.he_mu.preamble_puncturing_known',
    'radiotap.he_mu.preamble_puncturing',
  ),
  ...Object.fromEntries(
    Object.entries({
      ppduFormat: 's1g_ppdu_format',
      responseIndication: 'response_indication',
      shortGi: 'guard_interval',
      nssMinus1: 'nss',
      bandwidth: 'bandwidth',
      mcs: 'mcs',
      color: 'color',
      uplink: 'uplink_indication',
    }).map(([key, name]) => [`s1g.${key}`, ifKnown(`radiotap.s1g.${name}_known`, `radiotap.s1g.${name}`)]),
  ),
};

const HEADER: Record<string, Twin> = {
  ...under('header.', 'wlan.', {
    protocolVersion: 'fc.version',
    type: 'fc.type',
    subtype: 'fc.subtype',
    toDs: 'fc.tods',
    fromDs: 'fc.fromds',
    moreFragments: 'fc.frag',
    retry: 'fc.retry',
    powerManagement: 'fc.pwrmgt',
    moreData: 'fc.moredata',
    protected: 'fc.protected',
    htc: 'fc.order',
    extension: 'fc.extension',
    duration: 'duration',
    fragment: 'frag',
    sequence: 'seq',
    tid: 'qos.tid',
    htControl: 'htc',
    navSaText: 'nav_sa',
    navDaText: 'nav_da',
    nextTbttPresent: 'fc.s1g.next_tbtt_present',
    compressedSsidPresent: 'fc.s1g.compressed_ssid_present',
    anoPresent: 'fc.s1g.ano_present',
    bssBandwidth: 'fc.s1g.bss_bw',
    security: 'fc.s1g.security',
    apPowerManagement: 'fc.s1g.ap_pm',
  }),
  'header.raText': receiver,
  'header.taText': transmitter,
  'header.qosControl': part('wlan.qos', 4, 12),
  // tshark names the later addresses by their roles, which follow from the two DS bits.
  'header.address3Text': (tshark) => {
    const roles = ['wlan.bssid', 'wlan.da', 'wlan.sa', 'wlan.da'].map(tshark);
    return tshark('wlan.seq').length ? roles[tshark('wlan.fc.ds')[0]] : [];
  },
  'header.address4Text': (tshark) => {
    const source = tshark('wlan.sa');
    return tshark('wlan.seq').length && tshark('wlan.fc.ds')[0] === 3 ? source : [];
  },
};

const HE = 'wlan.trigger.he.';
const ranging = (name: string, ...kinds: string[]) => kinds.map((kind) => `ranging.${kind}.${name}`);
const SOUNDING = ['sounding', 'secured_sounding'];
const ALL_RANGING = ['poll_rpt', ...SOUNDING];

/** Of the users that are, or are not, given random-access RUs. tshark reads B26 to B31 as streams in both. */
const ofUsers = (isForAny: boolean, read: (start: number, streams: number) => number) => (tshark: Tshark) => {
  const [aids, starts, streams] = [
    ['user_info.aid12', ...ranging('aid12_rsid12', ...ALL_RANGING)],
    ['ru_starting_spatial_stream', ...ranging('starting_spatial_stream', ...ALL_RANGING)],
    ['ru_number_of_spatial_stream', ...ranging('number_spatial_streams', ...ALL_RANGING)],
  ].map((names) => names.flatMap((name) => tshark(HE + name)));
  return aids.flatMap((aid, n) =>
    [0, 2045].includes(aid) === isForAny ? [read(starts[n], streams[n])] : [],
  );
};

const TRIGGER: Record<string, Twin> = {
  ...under('trigger.', HE, {
    triggerType: 'trigger_type',
    ulLength: 'ul_length',
    moreTf: 'more_tf',
    csRequired: 'cs_required',
    ulBw: 'ul_bw',
    giLtfOrTxopSharing: 'gi_and_ltf_type',
    muMimoLtfMode: 'mu_mimo_ltf_mode',
    ltfSymbols: 'num_he_ltf_syms_and_midamble_per',
    ulStbc: 'ul_stbc',
    ldpcExtra: 'ldpc_extra_symbol_segment',
    apTxPower: 'ap_tx_power',
    ulSpatialReuse: 'spatial_reuse',
    doppler: 'doppler',
    heSigA2Reserved: 'ul_he_sig_a2_reserved',
    rangingSubtype: 'ranging.ranging_trigger_subtype',
    token: 'ranging.token',
    reserved4: 'reserved',
    barType: 'common_info.bar_ctrl.ba_type',
  }),
  // From the second octet, which tshark shows as the lower one.
  'trigger.soundingToken': (tshark) =>
    part(
      `${HE}ranging.common_info`,
      2,
      6,
    )(tshark).slice(0, tshark(`${HE}ranging.sounding_dialog_token`).length),
  'trigger.preFecPadding': part(`${HE}packet_extension`, 0, 2),
  'trigger.peDisambiguity': part(`${HE}packet_extension`, 2, 1),
  'trigger.barSequence': part(`${HE}common_info.bar_info.blk_ack_starting_seq_ctrl`, 4, 12),
  ...under('trigger.users.', HE, {
    aid12: ['user_info.aid12', 'starting_aid', ...ranging('aid12_rsid12', ...ALL_RANGING)],
    ruB0: ['ru_allocation_region', ...ranging('ru_allocation_region', 'poll_rpt')],
    ruB7B1: ['ru_allocation', ...ranging('ru_allocation', 'poll_rpt')],
    ldpc: ['coding_type', ...ranging('ul_fec_coding_type', 'poll_rpt')],
    mcs: ['mcs', ...ranging('ul_mcs', 'poll_rpt')],
    dcm: ['dcm', ...ranging('ul_dcm', 'poll_rpt')],
    targetRxPower: ['target_rssi', ...ranging('ul_target_rssi', ...ALL_RANGING)],
    i2rRepetitionsMinus1: ranging('i2r_rep', ...SOUNDING),
    sac: 'ranging.user_info.sac',
    mpduSpacingFactor: 'mpdu_mu_spacing_factor',
    tidLimit: 'tid_aggregation_limit',
    preferredAc: 'preferred_ac',
    retransmissionBitmap: 'feedback_bm',
    dependentReserved: 'reserved1',
    reserved1: ['reserved2', ...ranging('reserved1', ...SOUNDING)],
    reserved2: ['reserved3', ...ranging('reserved2', ...SOUNDING)],
    reserved: ['user_reserved', 'ranging.poll_rpt.reserved', ...ranging('reserved3', ...SOUNDING)],
    feedbackType: 'feedback_type',
    multiplexing: 'multiplexing_flag',
  }),
  'trigger.users.startStreamMinus1': ofUsers(false, (start) => start),
  'trigger.users.nssMinus1': ofUsers(false, (_, streams) => streams),
  'trigger.users.raRusMinus1': ofUsers(true, (start, streams) => start + 8 * (streams & 3)),
  'trigger.users.moreRaRu': ofUsers(true, (_, streams) => streams >> 2),
  'trigger.users.barControl': 'wlan.ba.control',
  'trigger.users.barInformation': (tshark) => {
    const [tids, starts] = ['wlan.bar.mtid.tidinfo.value', 'wlan.fixed.ssc'].map(tshark);
    return tshark('wlan.ba.control').flatMap((control) =>
      ((control >> 1) & 15) === 3
        ? tids.splice(0, (control >> 12) + 1).flatMap((tid) => [tid << 12, ...starts.splice(0, 1)])
        : starts.splice(0, 1),
    );
  },
};

/** tshark also shows a Starting Sequence Control in the reserved octets of an unassociated station's entry. */
const ofBitmaps = (field: string) => (tshark: Tshark) => {
  const [aids, types] = ['aid11', 'ack_type'].map((name) => tshark(`wlan.ba.multi_sta.${name}`));
  const owners = aids.filter((_, n) => !types[n]);
  return tshark(field).filter((_, n) => owners[n] !== 2045);
};

const LISTS: Record<string, Twin> = {
  ...under('multiStaBa.', 'wlan.ba.', {
    ackPolicy: 'control.ackpolicy',
    baType: 'control.ba_type',
    reserved: 'control.reserved',
    tidInfo: 'basic.tidinfo',
  }),
  ...under('multiStaBa.entries.', 'wlan.', {
    aid11: 'ba.multi_sta.aid11',
    ackType: 'ba.multi_sta.ack_type',
    tid: 'ba.multi_sta.tid',
    addressText: 'ba.multi_sta.ra',
    bitmap: 'ba.bm',
  }),
  'multiStaBa.entries.fragment': ofBitmaps('wlan.fixed.ssc.fragment'),
  'multiStaBa.entries.sequence': ofBitmaps('wlan.fixed.ssc.sequence'),
  'ndpa.variant': first(part('wlan.vht_ndp.token', 0, 2), part('wlan.he_ndp.token', 0, 2)),
  // For SU feedback in VHT, tshark calls it reserved.
  'ndpa.stations.ncIndex': (tshark) => {
    const byType = ['reserved', 'nc_index'].map((name) => tshark(`wlan.vht_ndp.sta_info.${name}`));
    const ofVht = tshark('wlan.vht_ndp.sta_info.feedback_type').flatMap((type) => byType[type].splice(0, 1));
    return [...ofVht, ...tshark('wlan.he_ndp.sta_info.nc')];
  },
  'ndpa.number': ['wlan.vht_ndp.token.number', 'wlan.he_ndp.token.number'],
  ...under('ndpa.stations.', 'wlan.', {
    aid12: 'vht_ndp.sta_info.aid12',
    feedbackType: 'vht_ndp.sta_info.feedback_type',
    aid11: ['he_ndp.sta_info.aid11', 'vht_ndp.sta_info.ranging_2008.aid11'],
    ruStart: 'he_ndp.sta_info.ru_start',
    ruEnd: 'he_ndp.sta_info.ru_end',
    feedbackTypeNg: 'he_ndp.sta_info.feedback_type_and_ng',
    disambiguation: 'he_ndp.sta_info.disambiguation',
    codebookSize: 'he_ndp.sta_info.codebook_size',
  }),
  ...Object.fromEntries(
    ['trigger', 'multiStaBa', 'ndpa'].flatMap((word) =>
      Object.entries(
        under(`${word}.`, 'wlan.', {
          duration: 'duration',
          raText: 'ra',
          taText: 'ta',
          fcs: 'fcs',
          fcsOk: 'fcs.status',
        }),
      ),
    ),
  ),
};

export const TWINS = { ...RADIO, ...HEADER, ...TRIGGER, ...LISTS };
