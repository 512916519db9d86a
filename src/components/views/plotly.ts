import Plotly from 'plotly.js/lib/core';

/** The core has the scatter trace, which is all that the charts use. It is large, so this module is loaded on demand. */
export const { react, purge } = Plotly;
