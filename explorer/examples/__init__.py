"""The paper's two networks, as files. Private: the public names are in `explorer.__all__`."""

from pathlib import Path

TOY = Path(__file__).with_name("toy.txt")
ECOLI37 = Path(__file__).with_name("ecoli37.txt")
ECOLI37_FLUX = Path(__file__).with_name("ecoli37_flux.csv")
