"""What a code is: 2D and 1D codes, the encoder, the families and constructions, and codes as files."""
