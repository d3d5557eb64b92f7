"""The ideal cycle's master equation in QuTiP, shared by the peer scripts: strength 0.5, ratio 0.8, k = 1."""
import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import qutip


class Dots:
    """Two equal dots, each a product of spins with the given sizes and couplings."""

    def __init__(self, spins: Sequence[float], couplings: Sequence[float]) -> None:
        nuclei = 2 * sum(spins)
        scale = np.sqrt(sum(2 * spin * g * g for spin, g in zip(spins, couplings)))
        self.sizes = [int(2 * spin + 1) for spin in spins] * 2
        self.couplings = [g / scale for g in couplings]
        a1, a2 = self.collective(0, "+", 1), self.collective(1, "+", 1)
        mu = 0.5 / np.sqrt(nuclei)
        nu = 0.8 * mu
        self.jumps = [(mu * a1 + nu * a2) / 2, (nu * a1 + mu * a2).dag() / 2, (mu - nu) * a1.dag() / 2, (mu - nu) * a2 / 2]
        x = (a1 + a2 + a1.dag() + a2.dag()) / 2
        self.operators = [x * x, self.collective(0, "z", 2), self.collective(1, "z", 2)]
        self.polarized = qutip.basis(self.sizes, [0] * len(spins) + [size - 1 for size in self.sizes[len(spins):]])

    def collective(self, dot: int, component: str, power: int) -> Any:
        """The sum over a dot of a spin component times a power of the coupling."""
        def placed(position: int) -> Any:
            return qutip.tensor([
                qutip.jmat((size - 1) / 2, component) if index == position else qutip.qeye(size)
                for index, size in enumerate(self.sizes)])

        return sum(g ** power * placed(dot * len(self.couplings) + index) for index, g in enumerate(self.couplings))


def report(means: Sequence[Any]) -> None:
    """Prints the observables from the means of Dots.operators, under SpinLink's names."""
    variance, z1, z2 = np.real(means)
    print(json.dumps({"observables": {
        "delta": (2 * variance / (abs(z1) + abs(z2))).tolist(),
        "variance_a": variance.tolist(),
        "generalized_polarization1": (2 * z1).tolist(),
        "generalized_polarization2": (2 * z2).tolist(),
    }}))
