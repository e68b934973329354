"""The first algorithm in every textbook: S at each application, K only at the leaves.

Each variable triples the code.
"""

from sasl_ski.combinators.abstraction.bracket import Bracket
from sasl_ski.combinators.abstraction.ski import combine

ALGORITHM = Bracket(combine, exhaustive=True)
