"""The solver `dive`: a bound and a roster for a large group. docs/methods.md has the method.

It works on the formulation of `cycles`. `master` solves the linear program by a first-order method,
and `pricing` finds its columns in samples of the network. `relaxation` proves the bound with those
two, `diving` fixes weeks until they make a roster, `chaining` puts them in order, and `solver` goes
from one roster to a better.
"""
