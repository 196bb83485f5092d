"""Sharing a base's duties among its groups."""
