"""Each chart, described once and without Qt. It is drawn on a `Surface`, which is SVG here and Qt in the toolkit."""
