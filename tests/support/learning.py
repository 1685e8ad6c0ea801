"""What the tests of the learner share."""

PAPER = {"INSERT", "LDS", "DO", "FORALL", "CHAIN", "TREE", "LNS", "LOOP", "THEN"}
SMALL = {"insertions": 1500, "iterations": 4}


def trace(result):
    """What two runs with one seed must have in common: all but their times."""
    return result.term, [entry._replace(seconds=0) for entry in result.history]
