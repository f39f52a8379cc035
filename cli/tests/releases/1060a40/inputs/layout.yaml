version: 1
record_bytes: 24
time: {offset: 0, bytes: 2, order: little}
quality: {offset: 2, bytes: 1, mask: 0x0F}
sync: {offset: 3, value: FAF3}
counter:
  major: {offset: 5, bytes: 3}
  minor: {offset: 8, bytes: 1, mask: 0x0F, count: 4, first: 1}
select: {offset: 8, bytes: 1, mask: 0xF0, equals: 2}
fixed:
  - {offset: 9, value: EB90}
  - {offset: 11, bytes: 2, order: little, step: 3}
delayed: {offset: 13, bytes: 2, copy: 15, frames: 2}
embedded_check: {type: sum8, from: 17, offset: 19}
check: {type: crc, bits: 32, polynomial: 0x04C11DB7, init: 0xFFFFFFFF, reflect: true, xor_out: 0xFFFFFFFF, from: 5, offset: 20}
