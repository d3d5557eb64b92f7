"""101 output times by qutip.mesolve: of 20 + 20 uniform nuclei, or with the argument "uneven" of 4 + 4 distinct ones."""
import sys

import numpy as np
import qutip

from dots import Dots, report

uneven = sys.argv[1:] == ["uneven"]
dots = Dots([0.5] * 4, list(np.linspace(1, 0.5, 4))) if uneven else Dots([10], [1])
times = np.linspace(0, 2000 if uneven else 10000, 101)
options = qutip.Options(rtol=1e-8, atol=1e-10, nsteps=100000)
report(qutip.mesolve(0 * dots.operators[0], dots.polarized, times, dots.jumps, dots.operators, options=options).expect)
