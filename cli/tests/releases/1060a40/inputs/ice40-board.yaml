device: up5k
clock: {pin: 35, mhz: 12}
button: {pin: 10, active: low, pull: up}
leds: {pass: {pin: 11, active: high}}
