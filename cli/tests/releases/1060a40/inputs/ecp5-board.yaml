version: 1
name: Every key
device: ecp5-25f
package: CABGA256
speed: 8
io_standard: LVCMOS25
clock: {pin: P6, mhz: 12.5}
button: {pin: R7, active: high, pull: down}
leds:
  pass: {pin: T6, active: low}
  fail: {pin: P11, active: high}
