"""What moving a session by hand would do. The scorer's own checks decide, run on the part that the move touches."""

from optimizer.rating.moves import Move, applied, is_placed
from optimizer.rating.rater import Rater, Rating

__all__ = ["Move", "Rater", "Rating", "applied", "is_placed"]
