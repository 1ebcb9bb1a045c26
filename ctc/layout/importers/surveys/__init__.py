"""Track plans that place things by their distance along a track, as RailJSON and railML do."""
