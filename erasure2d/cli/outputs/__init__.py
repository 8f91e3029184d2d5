"""What is written, and how it is told.

A folder is filled in three steps. `picture_folder` decides when a picture or its packets are due, `folder_writer`
replaces the earlier state, and `retries` holds a write that failed until it succeeds. The names in the folder are the
only record of earlier runs.
"""
