export type SourceStatus = 'draft' | 'base standard' | 'assumed';

/** Where a rule, table or default comes from. */
export interface Source {
  document: string;
  clause: string;
  status: SourceStatus;
  /** For an assumed value: what it is about, and the reading that the project took. */
  assumption?: { topic: string; reading: string };
}

/** A source as findings and decoded fields carry it. */
export interface Citation {
  source: string;
  status: SourceStatus;
  assumption?: string;
}

export function citation({ document, clause, status, assumption }: Source): Citation {
  return { source: `${document} ${clause}`, status, ...(assumption && { assumption: assumption.reading }) };
}

/** Builders for the sources in one document. */
export function sourcesIn(document: string, status: Exclude<SourceStatus, 'assumed'>) {
  return {
    at: (clause: string): Source => ({ document, clause, status }),
    assumed: (clause: string, topic: string, reading: string): Source => ({
      document,
      clause,
      status: 'assumed',
      assumption: { topic, reading },
    }),
  };
}
