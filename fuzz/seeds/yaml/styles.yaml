%YAML 1.2
---
name: !!str |+
  é

? proxy
: >-
  a
  b
tags:
- &a "x\u00e9" # note
- *a
- 'y'''
more: 4
...
