"""The REST API. It adds no rule of its own: every change goes through the functions that the pages use."""
