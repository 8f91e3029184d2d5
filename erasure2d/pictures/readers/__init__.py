"""A reader for each format. It takes the bytes of a file and gives a Header, which can decode them."""
