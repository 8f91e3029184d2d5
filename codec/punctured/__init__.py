"""One code for any overhead: it has as many repair components as needed, and only some of their packets are sent."""
