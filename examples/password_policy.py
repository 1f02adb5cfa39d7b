"""Combine the rules of a password policy, and compare it with the one pattern that a form uses. It prints:

the shortest password: 'aaaaaa0A'
the form lets through: 'aaaaaaa0'
"""

import re

import regalg

length = regalg.parse(re.compile("[!-~]{8,20}"))
digit, capital = (regalg.parse(re.compile(needed), mode="search") for needed in ("[0-9]", "[A-Z]"))
policy = length & digit & capital
form = regalg.parse(re.compile(r"(?=.*[0-9])(?=.*[A-z])[!-~]{8,20}"))

print("the shortest password:", repr(regalg.is_empty(policy).witness))
print("the form lets through:", repr(regalg.is_subset(form, policy).witness))
