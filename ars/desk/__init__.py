"""The one door for people: commands go in, answers and views come out."""
