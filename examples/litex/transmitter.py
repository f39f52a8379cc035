"""A generated downlink as a LiteX stream module, with a FIFO behind it.

Usage: python3 transmitter.py build/leo_tx > transmitter.v
"""

import sys
from pathlib import Path

from litex.build.generic_platform import GenericPlatform, Pins, Subsignal
from litex.gen import LiteXModule
from litex.soc.interconnect import stream
from migen.fhdl.module import Module
from migen.fhdl.specials import Instance
from migen.fhdl.structure import ClockDomain, ClockSignal, ResetSignal, Signal

FRAMES = [("data", 8)]
SYMBOLS = [("data", 16), ("keep", 2)]


class Downlink(LiteXModule):
    """The part to copy into your SoC. LiteX's streams keep the rules of AXI4-Stream."""

    def __init__(self, platform: GenericPlatform, package: Path) -> None:
        self.sink = stream.Endpoint(FRAMES)
        self.source = stream.Endpoint(SYMBOLS)
        self.frame_error = Signal()

        platform.add_source(str(package / "leo_tx.v"))
        self.core = Instance(
            "leo_tx",
            i_clk=ClockSignal(),
            i_rst=ResetSignal(),
            i_s_axis_tdata=self.sink.data,
            i_s_axis_tvalid=self.sink.valid,
            o_s_axis_tready=self.sink.ready,
            i_s_axis_tlast=self.sink.last,
            o_m_axis_tdata=self.source.data,
            o_m_axis_tkeep=self.source.keep,
            o_m_axis_tvalid=self.source.valid,
            i_m_axis_tready=self.source.ready,
            o_m_axis_tlast=self.source.last,
            o_frame_error=self.frame_error,
        )


class Transmitter(LiteXModule):
    """A top level with the core's own ports, so that `orbitgate verify --rtl` can check it."""

    def __init__(self, platform: GenericPlatform, package: Path) -> None:
        self.cd_sys = ClockDomain()
        self.downlink = Downlink(platform, package)
        self.fifo = stream.SyncFIFO(SYMBOLS, depth=16)

        frames, symbols = platform.request("s_axis"), platform.request("m_axis")
        self.comb += [
            ClockSignal().eq(platform.request("clk")),
            ResetSignal().eq(platform.request("rst")),
            self.downlink.sink.data.eq(frames.tdata),
            self.downlink.sink.valid.eq(frames.tvalid),
            self.downlink.sink.last.eq(frames.tlast),
            frames.tready.eq(self.downlink.sink.ready),
            self.downlink.source.connect(self.fifo.sink),
            symbols.tdata.eq(self.fifo.source.data),
            symbols.tkeep.eq(self.fifo.source.keep),
            symbols.tvalid.eq(self.fifo.source.valid),
            symbols.tlast.eq(self.fifo.source.last),
            self.fifo.source.ready.eq(symbols.tready),
            platform.request("frame_error").eq(self.downlink.frame_error),
        ]


def bus(name: str, **widths: int) -> tuple[object, ...]:
    signals = {"tvalid": 1, "tready": 1, "tlast": 1, **widths}
    return (name, 0, *(Subsignal(key, Pins(bits)) for key, bits in signals.items()))


def main() -> None:
    pins = [(name, 0, Pins(1)) for name in ("clk", "rst", "frame_error")]
    buses = [bus("s_axis", tdata=8), bus("m_axis", tdata=16, tkeep=2)]
    platform = GenericPlatform("", [*pins, *buses])
    top: Module = Transmitter(platform, Path(sys.argv[1]))
    print(platform.get_verilog(top.get_fragment(), name="transmitter").main_source)
    for source, *_ in platform.sources:
        print(Path(source).read_text())


if __name__ == "__main__":
    main()
