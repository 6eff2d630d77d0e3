"""The fused kernels. Each gives what the operators that it replaces would give."""
