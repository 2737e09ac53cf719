"""Which of a day's blocks share its width. Pages count in minutes, and the PDF in rows."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from planning.runs.blocks import Block


@dataclass
class Stack:
    """A long session, or short ones that begin and end together. Those may wrap into several lines."""

    start: int
    """It is counted from the start of the band."""
    length: int
    blocks: list[Block]
    lane: int
    """Stacks that overlap are in different lanes, which are counted from 0."""


@dataclass
class Band:
    """Stacks that overlap, and so stand side by side."""

    start: int
    length: int = 0
    stacks: list[Stack] = field(default_factory=list)

    @property
    def lanes(self) -> int:
        return 1 + max(stack.lane for stack in self.stacks)


def bands_of(spans: Iterable[tuple[Block, range]], short: int) -> list[Band]:
    """Group the blocks by the spans that they take. Only those no longer than `short` may share a stack.

    Long sessions below each other would look as if they followed each other.
    """
    together = defaultdict(list)
    for position, (block, span) in enumerate(spans):
        together[span.start, -len(span), position if len(span) > short else 0].append(block)
    bands: list[Band] = []
    for (start, negative_length, _), blocks in sorted(together.items()):
        if not bands or start >= bands[-1].start + bands[-1].length:
            bands.append(Band(start))
        band, length = bands[-1], -negative_length
        offset = start - band.start
        busy = {stack.lane for stack in band.stacks if stack.start + stack.length > offset}
        band.stacks.append(Stack(offset, length, blocks, min(set(range(len(busy) + 1)) - busy)))
        band.length = max(band.length, offset + length)
    return bands
