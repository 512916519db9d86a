/**
 * The content security policy of the built page, which `ppdu serve` also sends for the workers. Nothing may come from
 * or go to another origin. Plotly writes a style sheet of its own, and an exported figure is an image made in the page.
 */
export const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');
