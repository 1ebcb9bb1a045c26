"""The layout file: a whole layout as TOML that an engineer can edit. docs/reference/layout.md describes it."""
