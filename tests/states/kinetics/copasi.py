"""COPASI, as an engine that shares nothing with ours."""

import numpy as np
import pytest


def copasi_rates(sbml, end, intervals=1):
    """Return each reaction's rates, as amounts per time, on an even grid of `intervals` from 0 to `end`."""
    copasi = pytest.importorskip("COPASI")
    data = copasi.CRootContainer.addDatamodel()
    try:
        assert data.importSBMLFromString(sbml)
        reactions = list(data.getModel().getReactions())
        task = data.getTask("Time-Course")
        task.setMethodType(copasi.CTaskEnum.Method_deterministic)
        task.getProblem().setDuration(end)
        task.getProblem().setStepNumber(intervals)
        task.getMethod().getParameter("Relative Tolerance").setValue(1e-10)
        task.getMethod().getParameter("Absolute Tolerance").setValue(1e-14)
        rows = copasi.CDataHandler()
        for reaction in reactions:
            rows.addDuringName(copasi.CRegisteredCommonName(reaction.getFluxReference().getCN().getString()))
        assert task.initializeRawWithOutputHandler(copasi.CCopasiTask.OUTPUT_UI, rows)
        assert task.processRaw(True)
        task.restore()
        table = np.array([list(rows.getNthRow(i)) for i in range(rows.getNumRowsDuring())])
        return {reaction.getSBMLId(): table[:, j] for j, reaction in enumerate(reactions)}
    finally:
        copasi.CRootContainer.removeDatamodel(data)
