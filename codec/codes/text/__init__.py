"""A generator as text.

`tokens` cuts it up, `lines` and `blanks` find where rows and entries end, `syntax` makes a tree of each entry, and
`expansion` multiplies those out.
"""
