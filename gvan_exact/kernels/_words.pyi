import numpy as np

def self_test() -> tuple[str, ...]: ...
def run(
    instruction_set: int,
    routine: str,
    words: int,
    inputs: tuple[np.ndarray, ...],
    order: int,
    steps: bytes,
    shape: tuple[int, int, int, int],
    by_columns: bool,
    format: tuple[int, int],
    values: np.ndarray,
    tails: np.ndarray | None,
    status: np.ndarray,
    /,
) -> tuple[int, bool]: ...
def add_powers(
    x: np.ndarray, y: np.ndarray, w: np.ndarray, count: int, sums: np.ndarray, /
) -> None: ...
