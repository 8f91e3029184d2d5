"""The sliders, the menus and Share, which all views have in common."""
