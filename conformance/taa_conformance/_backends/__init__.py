"""The ways to reach a backend: in this process, in a worker, or over JSON lines."""
