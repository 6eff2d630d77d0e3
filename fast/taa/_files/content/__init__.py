"""From a path to its content: decompressed, unpacked and decoded, a block at a time."""
