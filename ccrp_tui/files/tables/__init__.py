"""Tables, however they were saved: CSV and its kin, Excel workbooks, and the grids in them."""
