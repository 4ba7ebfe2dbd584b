"""What the answer functions share: from a caller's arguments to a problem and its answer."""
