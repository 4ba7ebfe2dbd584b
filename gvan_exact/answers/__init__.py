"""Proved answers: one formula per job, run on balls, on exact fields and on finite fields."""
