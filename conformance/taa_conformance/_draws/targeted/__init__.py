"""Cases aimed at the ways in which optimised code goes wrong (spec/cases.md).

Start at `kinds`, which chooses the cases of a run. `designs` and `sizes` list `Design`s, each of
which fixes the important features of one call, and `drawer` draws the rest of that call. A design
combines a structure (`structures`), palettes of values (`magnitudes`) and a family of keys
(`key_families`).

A guard is a backend's test of whether a fast path is safe, such as a check that values are small.
"""
