"""Which readings a simulated study makes."""

import numpy as np

from .._validation import Flags, InputError, Integers, whole_number


def reader_blocks(readers: int, blocks: int) -> Integers:
    return np.arange(readers) * blocks // readers


def readings_made(
    treatments: int, readers: int, sizes: tuple[int, int], blocks: int, unpaired: bool
) -> Flags | None:
    """`was_read[treatment, reader, case]`, or None for a fully crossed study."""
    G = whole_number("blocks", blocks, 1)
    if unpaired and G > 1:
        raise InputError("unpaired_readers and blocks cannot be combined. Choose one.")
    groups = treatments if unpaired else G
    if groups == 1:
        return None
    if readers % groups:
        raise InputError(f"readers={readers} cannot be split into {groups} equal groups.")
    shape, group = (treatments, readers, sum(sizes)), reader_blocks(readers, groups)[:, None]
    if unpaired:
        return np.broadcast_to(group == np.arange(treatments)[:, None, None], shape)
    if min(sizes) < 2 * G:
        raise InputError(f"blocks={G} is too many. Each needs 2 cases of each class.")
    return np.broadcast_to(group == np.concatenate([reader_blocks(n, G) for n in sizes]), shape)
