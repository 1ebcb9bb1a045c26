"""The schematic: where things are drawn, how they are lit, and the view that shows them."""
