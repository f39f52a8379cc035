"""Sends frames through a generated downlink in cocotb, and compares with the golden model.

Usage: python3 test_downlink.py design.yaml build/leo_tx
"""

import itertools
import os
import random
import subprocess
import sys
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject, LogicObject
from cocotb.triggers import ClockCycles
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi.axis import AxiStreamBus, AxiStreamSink, AxiStreamSource

FRAME_BYTES = 220


def golden(frames: list[bytes]) -> bytes:
    command = ["orbitgate", "run", os.environ["DESIGN"], "--engine", "golden"]
    command += ["-i", "-", "--input-format", "binary", "-o", "-"]
    return subprocess.check_output(command, input=b"".join(frames))


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def frames_become_symbols(dut: HierarchyObject) -> None:
    clk, rst = dut.clk, dut.rst
    assert isinstance(clk, LogicObject) and isinstance(rst, LogicObject)
    rst.value = 1
    Clock(clk, 10, "ns").start(start_high=False)
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), clk, rst)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), clk, rst)
    sink.set_pause_generator(itertools.cycle([False, False, True]))
    await ClockCycles(clk, 2)
    rst.value = 0

    frames = [random.randbytes(FRAME_BYTES) for _ in range(3)]
    for frame in frames:
        await source.send(frame)
    symbols = [(await sink.recv()).tdata for _ in frames]
    assert b"".join(symbols) == golden(frames)


def main() -> None:
    design, package = (Path(argument).resolve() for argument in sys.argv[1:])
    runner = get_runner("icarus")
    runner.build(
        sources=[package / "leo_tx.v"], hdl_toplevel="leo_tx", timescale=("1ns", "1ps")
    )
    results = runner.test(
        Path(__file__).stem, "leo_tx", seed=1, extra_env={"DESIGN": str(design)}
    )
    tests, failures = get_results(results)
    sys.exit(tests == 0 or failures > 0)


if __name__ == "__main__":
    main()
