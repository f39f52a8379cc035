"""A generated scrubbed RAM as a LiteX Wishbone slave, filled and read back by LiteX's DMA.

Usage: python3 memory.py build/workspace > memory.v
"""

import sys
from pathlib import Path
from typing import Any

from litex.build.generic_platform import GenericPlatform, Pins
from litex.gen import LiteXModule
from litex.soc.cores.dma import WishboneDMAReader, WishboneDMAWriter
from litex.soc.interconnect import wishbone
from migen.fhdl.module import Module
from migen.fhdl.specials import Instance
from migen.fhdl.structure import C, ClockDomain, ClockSignal, If, ResetSignal, Signal

WORDS = 256
STEP = 0x9E3779B1


class Workspace(LiteXModule):
    """The part to copy into your SoC. Add `bus` as a slave, in a region of `WORDS` words."""

    def __init__(self, platform: GenericPlatform, package: Path) -> None:
        self.bus = wishbone.Interface(data_width=32, adr_width=30)
        bus: Any = self.bus  # Its signals are made at run time, out of a type checker's sight.

        platform.add_source(str(package / "workspace.v"))
        self.core = Instance(
            "workspace",
            i_clk=ClockSignal(),
            i_rst=ResetSignal(),
            i_host_cyc=bus.cyc,
            i_host_stb=bus.stb,
            i_host_we=bus.we,
            i_host_adr=bus.adr[:8],
            i_host_sel=bus.sel,
            i_host_dat_w=bus.dat_w,
            o_host_dat_r=bus.dat_r,
            o_host_ack=bus.ack,
            o_host_err=bus.err,
            i_inject_enable=C(0, 1),
            i_inject_bits=C(0, 39),
        )


class MemoryTest(LiteXModule):
    """Writes a different value to each word, and counts the words that read back right."""

    def __init__(self, platform: GenericPlatform, package: Path) -> None:
        self.cd_sys = ClockDomain()
        self.ram = Workspace(platform, package)
        buses = [wishbone.Interface(data_width=32, adr_width=30) for _ in range(2)]
        self.writer = writer = WishboneDMAWriter(buses[0])
        self.reader = reader = WishboneDMAReader(buses[1])
        self.arbiter = wishbone.Arbiter(buses, self.ram.bus)

        written, asked, received = (Signal(max=WORDS + 1) for _ in range(3))
        value, expected = Signal(32), Signal(32)
        right = platform.request("right")
        self.comb += [
            ClockSignal().eq(platform.request("clk")),
            ResetSignal().eq(platform.request("rst")),
            writer.sink.valid.eq(written != WORDS),
            writer.sink.address.eq(written),
            writer.sink.data.eq(value),
            reader.sink.valid.eq((written == WORDS) & (asked != WORDS)),
            reader.sink.address.eq(asked),
            reader.source.ready.eq(1),
            platform.request("done").eq(received == WORDS),
        ]
        self.sync += [
            If(writer.sink.valid & writer.sink.ready, written.eq(written + 1), value.eq(value + STEP)),
            If(reader.sink.valid & reader.sink.ready, asked.eq(asked + 1)),
            If(
                reader.source.valid,
                received.eq(received + 1),
                expected.eq(expected + STEP),
                If(reader.source.data == expected, right.eq(right + 1)),
            ),
        ]


def main() -> None:
    pins = {"clk": 1, "rst": 1, "done": 1, "right": 9}
    platform = GenericPlatform("", [(name, 0, Pins(bits)) for name, bits in pins.items()])
    top: Module = MemoryTest(platform, Path(sys.argv[1]))
    print(platform.get_verilog(top.get_fragment(), name="memory_test").main_source)
    for source, *_ in platform.sources:
        print(Path(source).read_text())


if __name__ == "__main__":
    main()
