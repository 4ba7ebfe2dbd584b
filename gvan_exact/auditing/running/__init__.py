"""Running a candidate: in this process, in a child, or as a program."""
