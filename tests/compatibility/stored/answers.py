from sheet import r, s


def second_part(proof):
    proof.have((1 - r) * s >= 0)
