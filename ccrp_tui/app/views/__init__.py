"""Lines of styled text, made from the state. Styles are the role names of `themes`."""
