"""The child process that opens spreadsheets, word processors' files, PDFs and Outlook messages.

A damaged file can make a parser ask for gigabytes, loop, or abort the interpreter, so they run here under
limits. `robot.readers.table.child` starts it. It imports nothing else of the robot, to start fast.
"""
