import numpy as np

def fill(
    instruction_set: int,
    operation: int,
    result: np.ndarray,
    operands: tuple[np.ndarray, ...],
    format: tuple[int, int, bool],
    /,
) -> bool: ...
