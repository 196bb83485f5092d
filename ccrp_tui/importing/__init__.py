"""Making an instance from duty lists, or from grids whose cells carry times."""
