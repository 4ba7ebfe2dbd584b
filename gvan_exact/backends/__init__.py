"""One file per arithmetic, behind the protocol in `base`."""
