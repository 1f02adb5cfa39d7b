"""Character sets, terms, syntax trees and derivatives."""

# The term classes and their constructors refer to each other, and must load in this order.
import regalg.core.terms  # noqa: F401
