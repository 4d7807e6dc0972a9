"""Copies of a static model: one with the same function, and one with a gate changed."""

from dataclasses import replace

from formal.models import Gate


def regrouped(model, chance):
    """Inputs shuffled, some AND and OR gates merged into their like, and long ones split."""
    nodes = dict(model.nodes)
    for gate in model.gates.values():
        inputs = list(gate.inputs)
        if gate.kind in ("and", "or"):
            for name in gate.inputs:
                if getattr(nodes[name], "kind", None) == gate.kind and chance.random() < 0.5:
                    inputs.remove(name)
                    inputs += nodes[name].inputs
            inputs = list(dict.fromkeys(inputs))
        if gate.kind in ("and", "or", "atleast", "xor"):
            chance.shuffle(inputs)
        if gate.kind in ("and", "or") and len(inputs) > 2:
            cut, part = chance.randrange(2, len(inputs)), f"{gate.name} part"
            nodes[part] = Gate(part, gate.kind, tuple(inputs[:cut]))
            inputs = [*inputs[cut:], part]
        nodes[gate.name] = replace(gate, inputs=tuple(inputs))
    return model.replace(nodes=nodes.values(), tops=model.tops)


def with_a_gate_flipped(model, chance):
    """One AND gate made an OR gate or the reverse. That need not change the function."""
    gates = [each for each in model.below(model.top()) if getattr(each, "kind", None) in ("and", "or")]
    gate = chance.choice([each for each in gates if len(each.inputs) > 1])
    flipped = replace(gate, kind="or" if gate.kind == "and" else "and")
    return model.replace(nodes={**model.nodes, gate.name: flipped}.values())
