"""Lets compiled code work on plain dataclasses, at the speed of C structs.

numba counts references on every array that a function is passed, which would cost more than a move does. So the
search's objects are packed into one block of 64-bit words (`arena`), and compiled code reaches them through bare
pointers (`pointers`). Nothing here knows about timetables. Indexes are checked only in the checked mode (`compiler`).
"""
