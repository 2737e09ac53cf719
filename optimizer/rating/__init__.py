"""This package rates moves by hand. It runs the scorer's own checks on the part that a move touches."""

from optimizer.rating.judge import Rating
from optimizer.rating.moves import Move, applied, is_placed
from optimizer.rating.rater import Rater

__all__ = ["Move", "Rater", "Rating", "applied", "is_placed"]
