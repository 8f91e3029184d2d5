"""A generator as text: `tokens` cuts it up, `syntax` makes a tree, and `expansion` multiplies that out."""
