"""A picture on a budget: a source that holds layers, of which the early ones are protected most."""
