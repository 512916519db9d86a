/** The name of the other file of a SigMF pair, if this is one of a pair. */
export function partnerOf(name: string): string | undefined {
  const [, base, half] = /^(.*\.sigmf-)(meta|data)$/is.exec(name) ?? [];
  return base && base + (half.toLowerCase() === 'meta' ? 'data' : 'meta');
}

/** The file that `core:dataset` names. It lies beside the metadata, whatever folder is written before it. */
export const datasetOf = (path: string) => path.replace(/^.*[/\\]/s, '');

/** The metadata that a file of samples may have. */
export const metaNameFor = (name: string) => `${name.replace(/\.[^.]*$/, '')}.sigmf-meta`;
