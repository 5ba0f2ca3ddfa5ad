"""Getting a state from kinetics, beside a plain script that runs the same engine on the same problem.

Both are processes that end with the rates. Ours is given with and without our own imports and reader,
which a structural result takes too. `--flame` adds a flame, which is slow.
"""

import json
import sys

from benchmarks.measure import NETWORKS, medians

_READ = """
import json, sys, explorer
from explorer.model.options import Options
from explorer.states.choice import choose_states
network = explorer.read(sys.argv[1])
"""

_STATE = """
states, _ = choose_states(network, Options(**json.loads(sys.argv[2])))
assert states[0].origin == "kinetics"
"""

_SBML = """
import sys, roadrunner
model = roadrunner.RoadRunner(sys.argv[1])
model.integrator.relative_tolerance = 1e-10
model.simulate(0, 2000, 2001)
model.getReactionRates()
"""

_GAS = """
import sys, cantera, numpy
gas = cantera.Solution(sys.argv[1])
gas.TPX = 300, cantera.one_atm, "CH4:1,O2:2,N2:7.52"
"""

_IGNITION = """
gas.TP = 1400, cantera.one_atm
net = cantera.ReactorNet([cantera.IdealGasReactor(gas, clone=False)])
times, rates = [0], [gas.net_rates_of_progress]
while net.time < 0.01:
    times.append(net.step())
    rates.append(gas.net_rates_of_progress)
numpy.trapezoid(rates, times, axis=0)
"""

_STIRRED = """
inlet, outlet = cantera.Reservoir(gas, clone=True), cantera.Reservoir(gas, clone=True)
gas.equilibrate("HP")
reactor = cantera.IdealGasReactor(gas, clone=False)
feed = cantera.MassFlowController(inlet, reactor, mdot=lambda time: reactor.mass / 1e-3)
cantera.PressureController(reactor, outlet, primary=feed, K=0.01)
cantera.ReactorNet([reactor]).advance(0.1)
gas.net_rates_of_progress
"""

_FLAME = """
flame = cantera.FreeFlame(gas, width=0.03)
flame.set_refine_criteria(ratio=3, slope=0.06, curve=0.12)
flame.solve(loglevel=0, auto=True)
numpy.trapezoid(flame.net_rates_of_progress, flame.grid)
"""

# No library reads a cloud, so this one borrows the reader and the coefficients.
_CLOUD = """
import sys, numpy as np, explorer
from scipy import integrate, sparse
from explorer.states.kinetics.cloud import START, Cloud
network, cloud = explorer.read(sys.argv[1]), Cloud()
place = {m.id: i for i, m in enumerate(network.molecules)}
n, count = len(place), len(network.reactions)
k = np.array([cloud.coefficient(min(r.rates, key=cloud.distance)) for r in network.reactions])
pairs = [[place[id] for id, c in r.reactants.items() for _ in range(c)] + [n] for r in network.reactions]
a, b = np.array([pair[:2] for pair in pairs]).T
terms = [(place[id], j, float(c)) for j, r in enumerate(network.reactions) for id, c in r.net.items()]
rows, columns, values = zip(*terms)
matrix = sparse.csr_array((values, (rows, columns)), shape=(n, count))
def change(_, y):
    y = np.append(y, 1)
    return matrix @ (k * y[a] * y[b])
def jacobian(_, y):
    y, places = np.append(y, 1), (np.tile(np.arange(count), 2), np.concatenate([a, b]))
    return (matrix @ sparse.csr_array((np.concatenate([k * y[b], k * y[a]]), places)))[:, :n].tocsc()
start = [START.get(id, 0) * cloud.nH for id in place]
integrate.solve_ivp(change, (0, 3.15576e12), start, "BDF", jac=jacobian, rtol=1e-6, atol=2e-18)
"""


def main() -> None:
    gri, air = "combustion/gri30.yaml", {"X": "CH4:1,O2:2,N2:7.52"}
    ignition = {"reactor": "constant-volume", "time": "0:10ms", "set": {"T": 1400, **air}}
    cases: dict[str, tuple[str, object, str]] = {
        "glycolysis, steady": ("kinetic/BIOMD0000000064_Teusink2000_glycolysis.xml", {}, _SBML),
        "Oregonator, one period": ("kinetic/BIOMD0000000040_Field1974_Oregonator.xml", {}, _SBML),
        "ignition": (gri, ignition, _GAS + _IGNITION),
        "stirred reactor": (gri, {"reactor": "stirred", "set": air}, _GAS + _STIRRED),
        "dark cloud": ("astrochemistry/rate22_final.rates.gz", {"reactor": "cloud"}, _CLOUD),
    }
    if "--flame" in sys.argv:
        cases["flame"] = (gri, {"reactor": "flame", "set": air}, _GAS + _FLAME)
    for name, (file, options, plain) in cases.items():
        scripts = {"ours": _READ + _STATE, "reading": _READ, "python": "pass", "plain": plain}
        arguments = [str(NETWORKS / file), json.dumps(options)]
        commands = {label: [sys.executable, "-c", script, *arguments] for label, script in scripts.items()}
        took = medians(commands, runs=1 if name == "flame" else 5)
        ours, theirs = took["ours"].cpu, took["plain"].cpu
        state = ours if plain is _CLOUD else ours - took["reading"].cpu + took["python"].cpu
        print(
            f"{name}: {state:.2f} s of CPU, {state / theirs:.2f} times the script's {theirs:.2f} s; "
            f"with reading, {ours / theirs:.2f} times"
        )


if __name__ == "__main__":
    main()
