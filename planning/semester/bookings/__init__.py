"""Importing bookings: `sheet` and `calendar_file` read a file, and `importing` checks and stores what they found."""
