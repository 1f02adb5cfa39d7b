"""Find the routes of a web application that an earlier route hides, in whole or in part. It prints:

/users/new is never reached
/[a-z]+/[0-9]+ loses '/users/0' to an earlier route
"""

import regalg

ROUTES = [r"/users/\w+", r"/users/new", r"/[a-z]+/[0-9]+", r"/about"]

taken = regalg.parse("∅")
for route in ROUTES:
    paths = regalg.parse(route, syntax="python")
    if regalg.is_subset(paths, taken):
        print(route, "is never reached")
    elif not (verdict := regalg.is_disjoint(paths, taken)):
        print(route, "loses", repr(verdict.witness), "to an earlier route")
    taken |= paths
