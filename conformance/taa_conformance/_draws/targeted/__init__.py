"""Cases aimed at the ways in which optimised code goes wrong (spec/cases.md)."""
