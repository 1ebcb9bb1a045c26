"""What every package needs, with no railway in it: sentences, problems, files, tables and databases."""
