version: 1
standard: t001
protocol: national_test
format: long
self_test: true
country: 227
serial: 573
latitude: -33.857
longitude: 1.4808 E
position_source: external
homing_121_5: true
national_use: 5
has_offsets: true
