import pytest


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".csv", "from,symbol,to\n->p,a,q\n*q,b,q\n"),
        (".csv", "Source;Target;Label\n->p;*q;a\nq;q;b\n"),
        (".csv", "state,input,next_state\np,a,q\nq,b,q\nstart,p\naccept,q,\n"),
        (".csv", "from,symbol,to,Remarks\n->p,a,q,first\n*q,b,q,\n"),
        (".csv", "->p,a,q\n*q,b,q\n"),
        (".tsv", "\tCurrent State\tInput Symbol\tNext State\n\t→p\ta\t{q}\n\t→p\tb\t∅\n\t*q\tb\t{q}\n"),
        (".md", "| From | On | To |\n|---|---|---|\n| p | `a` | q |\n| q | `b` | q |\n\nStart: p\nAccept: q"),
        (".txt", "start p\nfinal q\np a q\nq b q\n"),
        (".txt", "start: p\nfinal: q\np q a\nq q b\n"),
        (".txt", "states: p q\nalphabet: a b\ninitial: p\naccepting: q\ntransitions:\np, a, q\nq, b, q\n"),
        (".txt", "from symbol to\n-> p a q\n* q b q\n"),
        (".txt", "start: start\nfinal: final\nstart a final\nfinal b final\n"),
    ],
)
def test_layouts(means, suffix, text):
    means(suffix, text, "ab*")


@pytest.mark.parametrize(
    ("text", "expression", "note"),
    [
        ('from,symbol,to\n->p,"a,b",*q\np,,q\nq,eps,r', "ε+a+b", None),
        ("start,0\nfinal,1\n0,1,1\n1,0,1", "10*", "read as source, symbol and target"),
        ("from,symbol,to\n->p,a,q", "∅", "no state is accepting"),
    ],
)
def test_labels_and_notes(means, text, expression, note):
    means(".csv", text, expression, note)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,symbol,to\np,a,q", "no start state"),
        ("from,symbol,to\n->p,a,q\np,b", "line 3: a move has three cells"),
        ("from,symbol,to\n->p,a,b,q", "line 2: a move has three cells"),
        ("from,input,to,output\n->p,a,q,1", "'output' is a fourth"),
    ],
)
def test_faults_are_named(refused, text, message):
    refused(".csv", text, message)


def test_the_braces_of_a_subscript_are_no_set(means):
    means(".csv", "from,symbol,to\n->q_{0},a,*q_{1}\nq_{1},b,q_{0}", "a(ba)*")
