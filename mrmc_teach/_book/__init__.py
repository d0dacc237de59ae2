"""Turning the chapters into a working copy, or into the HTML book."""
