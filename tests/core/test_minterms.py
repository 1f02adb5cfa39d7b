from random import Random

import pytest

from regalg import equivalent, limits, parse
from regalg.core.minterms import pair_up, split_by_mask


def random_moves(count, random):
    masks = [
        1 << random.randrange(200) if random.random() < 0.9 else random.getrandbits(200) for _ in range(count)
    ]
    return list(zip(masks, range(count), strict=True))


@pytest.mark.parametrize("count", [0, 5, 150])
def test_few_moves_and_many_are_split_and_paired_alike(count):
    random = Random(count)
    left, right = random_moves(count, random), random_moves(count, random)
    regions = split_by_mask(left, 2**200 - 1)
    for bit in (1 << minterm for minterm in range(200)):
        (targets,) = [targets for mask, targets in regions if mask & bit]
        assert sorted(targets) == [target for mask, target in left if mask & bit]
    assert sorted(pair_up(left, right)) == sorted((m & n, a, b) for m, a in left for n, b in right if m & n)


def test_thousands_of_letters_take_little_work():
    words = [chr(0x4E00 + 2 * number) + chr(0x4E01 + 2 * number) for number in range(2000)]
    with limits(max_states=20_000):
        assert equivalent(parse("+".join(words)), parse("+".join(words[1:]))).witness == words[0]
