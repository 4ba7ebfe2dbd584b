"""Running a method, and measuring its result against the true answer."""
