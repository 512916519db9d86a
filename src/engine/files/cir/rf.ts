import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { info, warning } from '../../core/finding';
import { InputError } from '../../core/input-error';
import type { ReadOptions } from '../options';
import { ASSUMED } from '../sources';
import { aliasOf, bandOf, downConverter, mostDecimation } from './baseband';
import type { Series } from './series';

/** The CIRs that a spectrum is taken from. */
const LOOKED_AT = 32;

/** A recording of more samples keeps only as many as its band needs. */
const KEPT_SAMPLES = 2 ** 23;

const gigahertz = (hz: number) => `${Number((hz / 1e9).toPrecision(4))} GHz`;

function someOf({ count, cirAt }: Series, most = LOOKED_AT): Float32Array[] {
  const some = Math.min(count, most);
  return indices(some).flatMap((n) => cirAt(Math.floor((n * count) / some))?.re ?? []);
}

/** Undefined if no CIR is sound. */
export function bandOfSeries(series: Series, most?: number) {
  const cirs = someOf(series, most);
  return cirs.length ? bandOf(cirs) : undefined;
}

/** Of samples that are said to be RF. A converter's fixed pattern may hide their band, but is the same in every CIR. */
function carrierBand(series: Series) {
  const band = bandOfSeries(series);
  if (!band || band.isBandPass) return band;
  const cirs = someOf(series);
  const otherThan = (n: number) => cirs[(n + Math.floor(cirs.length / 2)) % cirs.length];
  return bandOf(cirs.map((cir, n) => cir.map((value, tap) => value - otherThan(n)[tap])));
}

/** The middle of the spectrum, to the MHz. Undefined unless that is plainly a carrier. */
const carrierIn = (band: ReturnType<typeof bandOfSeries>, tapNs: number) =>
  band?.isBandPass ? Math.round((1e3 * band.centre) / tapNs) * 1e6 : undefined;

export const likelyCarrierHz = (series: Series, tapNs: number) => carrierIn(carrierBand(series), tapNs);

/** For real amplitudes that are plainly a carrier. */
export function suggestRf(series: Series, tapNs: number) {
  const band = bandOfSeries(series);
  if (!band?.isBandPass) return [];
  const message = `The values swing at about ${gigahertz((band.centre / tapNs) * 1e9)}, as RF samples do. With --values rf they are brought to baseband, and have a phase.`;
  return [
    info('file', message, ASSUMED.rfSamples, { label: 'Read them as RF', patch: {}, read: { values: 'rf' } }),
  ];
}

/** The same CIRs at baseband, with their tap spacing and the carrier that was used. */
export function atBaseband(name: string, series: Series, options: ReadOptions & { tapNs: number }) {
  const { tapNs, firstRangeM = 0 } = options;
  const rateHz = 1e9 / tapNs;
  const band = carrierBand(series);
  const carrierHz = options.carrierHz ?? carrierIn(band, tapNs);
  if (!carrierHz)
    throw new InputError(
      `The spectrum of ${name} shows no carrier. If its values are RF samples all the same, give --carrier.`,
    );
  const carrier = carrierHz / rateHz;
  const step = series.count * series.taps > KEPT_SAMPLES ? mostDecimation(carrier) : 1;
  const convert = downConverter(name, carrier, (carrierHz * 2e-9 * firstRangeM) / LIGHT_M_PER_NS, step);
  const isOff = band?.isBandPass && Math.abs(band.centre - aliasOf(carrier)) > 2 * band.width;
  const aliased =
    carrier > 0.5 ? `, which shows at ${gigahertz(aliasOf(carrier) * rateHz)} in these samples` : '';
  const thinned = step > 1 ? ` To save memory, one tap in ${step} is kept, which still holds the band.` : '';
  const doubt = !options.carrierHz
    ? `No carrier is given, so the middle of the spectrum, ${gigahertz(carrierHz)}, stands in. That is wrong if the carrier is over ${gigahertz(rateHz / 2)}, half the sample rate. --carrier sets it.`
    : isOff &&
      `The spectrum lies around ${gigahertz(band.centre * rateHz)}, not at the carrier. Check --carrier and --tap-ns.`;
  const note = `The samples are brought to baseband from ${gigahertz(carrierHz)}${aliased}.${thinned}`;
  return {
    series: {
      ...series,
      taps: Math.ceil(series.taps / step),
      cirAt(n: number) {
        const samples = series.cirAt(n);
        return samples && convert(samples.re);
      },
    },
    step,
    carrierHz,
    findings: [
      ...(doubt ? [warning('file', doubt, ASSUMED.rfSamples)] : []),
      info('file', note, ASSUMED.rfSamples),
    ],
  };
}
