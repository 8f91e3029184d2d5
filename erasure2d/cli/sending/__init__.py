"""What goes out: the files that names stand for, the series of pictures, and a folder that is watched.

`watched_folder` waits until a file has settled, `states` reads it only in that state, `later_rounds` holds what was
read, and `series` gives each picture its turn.
"""
