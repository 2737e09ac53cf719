"""Outgoing mail: stored first, then sent in the background."""
