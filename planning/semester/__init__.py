"""The planners' pages for single dates. What they store and check is in `planning.publishing.dated`."""
