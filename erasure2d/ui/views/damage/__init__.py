"""The view Damage it yourself, with loss traces."""
