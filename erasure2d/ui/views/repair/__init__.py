"""The view Repair, with painting, the further losses and traces."""
