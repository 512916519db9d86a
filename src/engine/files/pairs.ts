/** The name of the other file of a SigMF pair, if this is one of a pair. */
export function partnerOf(name: string): string | undefined {
  const [, base, half] = /^(.*\.sigmf-)(meta|data)$/is.exec(name) ?? [];
  return base && base + (half.toLowerCase() === 'meta' ? 'data' : 'meta');
}
