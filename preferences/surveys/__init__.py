"""From anonymous surveys to weights and period penalties."""
