"""Pictures that follow a held slider: `tracks` works out all its values ahead, and `sliders` sends them."""
