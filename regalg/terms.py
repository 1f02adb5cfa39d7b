"""The classes of terms, for `isinstance` and `match`. Terms are made by `regalg.parse` and the operators.

>>> import regalg
>>> match regalg.parse("ab*"):
...     case Concat(head, Star(body)):
...         print(head, body)
a b
"""

from regalg.core.terms import Chars, Complement, Concat, Empty, Epsilon, Intersection, Repeat, Star, Union

__all__ = ["Chars", "Complement", "Concat", "Empty", "Epsilon", "Intersection", "Repeat", "Star", "Union"]
