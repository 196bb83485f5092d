"""Reading and writing users' files. Whatever is wrong with one is raised as an `InputError`."""
