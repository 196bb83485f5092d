"""Rules that a legal roster keeps."""
