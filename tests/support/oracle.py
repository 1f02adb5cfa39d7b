"""Set semantics by brute force, sharing no code with the product."""

from itertools import product

from regalg.core.tree import Node, Op, tree_of


def words_up_to(length, letters="ab"):
    return ["".join(word) for size in range(length + 1) for word in product(letters, repeat=size)]


def language(expression, length, letters="ab"):
    """The words over `letters`, up to `length`, of a term or a syntax tree."""

    def join(left, right):
        return {u + v for u in left for v in right if len(u) + len(v) <= length}

    def closure(words):
        found = {""}
        while (more := found | join(found, words)) != found:
            found = more
        return found

    def meaning(node):
        parts = [meaning(child) for child in node.children]
        match node.op:
            case Op.EMPTY:
                return set()
            case Op.EPSILON:
                return {""}
            case Op.CHARS:
                return {letter for letter in letters if letter in node.chars and length}
            case Op.UNION:
                return set.union(*parts)
            case Op.INTERSECTION:
                return set.intersection(*parts)
            case Op.COMPLEMENT:
                return set(words_up_to(length, letters)) - parts[0]
            case Op.STAR:
                return closure(parts[0])
            case Op.REPEAT:
                body = parts[0]
                extra = [closure(body)] if node.high is None else [body | {""}] * (node.high - node.low)
                parts = [body] * node.low + extra
        result = {""}
        for part in parts:
            result = join(result, part)
        return result

    return meaning(expression if isinstance(expression, Node) else tree_of(expression))


def accepted(acceptor, length, letters="ab"):
    """The same words, according to the `matches` of a term or an automaton."""
    return {word for word in words_up_to(length, letters) if acceptor.matches(word)}
