"""From the state to results: the scene, where its code comes from, its losses and its tracks. It draws nothing."""
