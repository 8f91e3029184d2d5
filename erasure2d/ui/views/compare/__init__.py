"""The view Compare: who gives up first, with the curves, and who repairs sooner."""
