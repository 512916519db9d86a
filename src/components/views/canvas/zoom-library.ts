export { select } from 'd3-selection';
export { zoom as createZoom, zoomIdentity } from 'd3-zoom';
