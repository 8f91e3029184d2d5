"""What goes out: the files that names stand for, the series of pictures, and a folder that is watched."""
