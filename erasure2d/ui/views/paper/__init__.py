"""The view The paper."""
