"""`ari-robot serve`: three processes, so that no kind of work holds up another.

The supervisor takes mail in and sends it out. The handler answers one mail at a time. The scorer runs the
jobs and the calendar's duties, and exits when there are none.
"""
